using System.Reflection;

namespace Embers.Render.Tests;

/// <summary>Runs one of <see cref="GuestCases"/>, by name, as a program. <see cref="GuestTests"/> starts it.</summary>
internal static class Program
{
    public static async Task Main(string[] args)
    {
        var result = typeof(GuestCases).GetMethod(args[0]).Invoke(null, BindingFlags.DoNotWrapExceptions, null, [], null);
        await (result as Task ?? Task.CompletedTask);
        Console.WriteLine("Survived.");
    }
}
