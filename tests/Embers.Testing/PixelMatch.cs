namespace Embers.Testing;

/// <summary>How far a back end's pixels are from the CPU's, out of 255, by the channel that differs most.</summary>
public sealed record PixelMatch(int Worst, double Mean)
{
    /// <summary>What the manual promises of a back end.</summary>
    public bool IsClose => Worst <= 16 && Mean <= 1.5;

    public static PixelMatch Of(uint[] expected, uint[] actual)
    {
        static int Difference(uint a, uint b) =>
            Enumerable.Range(0, 4).Max(i => Math.Abs((byte)(a >> (8 * i)) - (byte)(b >> (8 * i))));

        var differences = expected.Select((pixel, i) => pixel == actual[i] ? 0 : Difference(pixel, actual[i])).ToArray();
        return new(differences.Max(), differences.Sum() / (double)expected.Count(pixel => pixel != expected[0]));
    }
}
