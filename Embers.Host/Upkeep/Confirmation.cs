using System.CommandLine;
using Embers.Text;

namespace Embers.Host;

/// <summary>The question that a command asks before it deletes or changes events.</summary>
internal static class Confirmation
{
    public static Option<bool> YesOption() => new("--yes") { Description = "Do not ask." };

    /// <exception cref="EmbersException">The answer is not yes. <paramref name="undone"/> says what did not happen.</exception>
    public static void Confirm(this RunContext run, Option<bool> yes, string question, string undone = "Nothing was deleted.")
    {
        if (run.Get(yes))
        {
            return;
        }

        run.Note($"{question} [y/N]");
        if (run.Terminal.In.ReadLine()?.Trim().ToUpperInvariant() is not ("Y" or "YES"))
        {
            throw new EmbersException($"{undone} Answer y, or give --yes.");
        }
    }
}
