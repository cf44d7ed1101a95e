using System.Diagnostics.CodeAnalysis;

namespace Embers.Ops.Tests;

public interface IContract
{
    int Promised();
}

/// <summary>What the tests patch, in a copy of their own assembly. Unpatched, no method gives a default.</summary>
[SuppressMessage("Performance", "CA1822", Justification = "Instance methods are what is being patched.")]
public class Patient
{
    private int _field = 1;

    public static int Caller() => new Patient().Over(1) + Echo(2);

    public static T Echo<T>(T value) => value;

    public void Nothing() => throw new InvalidOperationException();

    public bool Flag() => true;

    public long Wide() => 1;

    public double Real() => 1;

    public string Words() => "x";

    public int[] Many() => [1];

    public DayOfWeek Choice() => DayOfWeek.Monday;

    public (int, string) Pair() => (1, "x");

    public int? Maybe() => 1;

    public ref int Reference() => ref _field;

    public bool Outs(out int number, out string text, ref int kept) => (number = kept = 1) > 0 & (text = "x") != "";

    public async Task WaitAsync() => await Task.Delay(-1);

    public async Task<int> CountAsync() => await Task.FromResult(1);

    public async Task<T> EchoAsync<T>(T value) => await Task.FromResult(value);

    public async ValueTask<string> ValueAsync() => await Task.FromResult("x");

    public int Over(int number) => 1;

    public int Over(string text, double[] numbers) => 1;

    public int Over(Patient other, List<int> numbers) => 1;

    public class Box<T> : IContract
    {
        public Task<T> HeldAsync(T value) => Task.FromResult(value);

        public int Promised() => 1;
    }
}
