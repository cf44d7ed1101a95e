using System.CommandLine;
using Embers.Actors;

namespace Embers.Host;

/// <summary>The commands that change what a player reads: one for each <see cref="CommandForm"/>.</summary>
internal static class SendingVerbs
{
    public static Verb[] All() => [.. CommandForm.All.Select(VerbFor)];

    public static Option<string[]> ArgOption() =>
        new("--arg") { HelpName = "K=V", Description = "Puts V where the markup says {K}. V is never read as markup." };

    private static Verb VerbFor(CommandForm form)
    {
        var verb = new Verb(form.Name, form.Description);
        var operands = Array.ConvertAll(form.Operands, operand => new Argument<string?>(operand.Name)
        {
            Description = operand.Help,
            Arity = operand.IsOptional ? ArgumentArity.ZeroOrOne : ArgumentArity.ExactlyOne,
        });
        Array.ForEach(operands, verb.Add);

        var id = new Option<string>("--id")
        {
            HelpName = "ID",
            Description = "The message's id. One showing under it is replaced.",
        };
        var arg = ArgOption();
        if (form.TakesId)
        {
            verb.Add(id);
        }

        if (form.TakesText)
        {
            verb.Add(arg);
        }

        return verb.Runs(run =>
        {
            var words = operands.ToDictionary(operand => operand.Name, run.Get);
            return SendAsync(
                run,
                form.Build(new CommandWords(words, run.Get(id), Operands.Arguments(run.Get(arg)), () => run.Markup)));
        });
    }

    private static async Task<int> SendAsync(RunContext run, Actors.Command command)
    {
        await using var connection = await EngineConnection.OpenAsync(run);
        var accepted = (await connection.Embers.ExecuteAsync(command with { Source = "cli" }, run.Stopping)).EnsureAccepted();

        var ofMarkup = CommandForm.MessagesOf(command).SelectMany(message => message.Warnings).Select(warning => warning.Message);
        foreach (var warning in ofMarkup.Concat(accepted.Warnings).Distinct())
        {
            run.Warn(warning);
        }

        PrintIds(run, command, accepted);
        return ExitCode.Done;
    }

    /// <summary>Prints the id of each new message: a line for each step.</summary>
    public static void PrintIds(RunContext run, Actors.Command command, Accepted accepted)
    {
        if (command is OpenMessage)
        {
            run.Print(accepted.Id!);
        }

        foreach (var step in accepted.Ids)
        {
            run.Print(string.Join(' ', step));
        }
    }
}
