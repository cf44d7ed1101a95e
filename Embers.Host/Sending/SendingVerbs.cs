using System.CommandLine;
using Embers.Actors;

namespace Embers.Host;

/// <summary>The commands that change what a player reads: one for each <see cref="CommandForm"/>.</summary>
internal static class SendingVerbs
{
    public static Verb[] All() => [.. CommandForm.All.Select(VerbFor)];

    public static Option<string[]> ArgOption() =>
        new(FormOption.Arg.Name) { HelpName = FormOption.Arg.Value, Description = FormOption.Arg.Help };

    private static Option OptionFor(FormOption option) => option switch
    {
        _ when option == FormOption.Arg => ArgOption(),
        { Value: null } => new Option<bool>(option.Name) { Description = option.Help },
        _ => new Option<string>(option.Name) { HelpName = option.Value, Description = option.Help },
    };

    private static string[] ValuesOf(RunContext run, Option option) => option switch
    {
        Option<string[]> many => run.Get(many) ?? [],
        Option<string> one when run.Get(one) is { } value => [value],
        Option<bool> flag when run.Get(flag) => [""],
        _ => [],
    };

    private static Verb VerbFor(CommandForm form)
    {
        var verb = new Verb(form.Name, form.Description);
        var operands = Array.ConvertAll(form.Operands, operand => new Argument<string?>(operand.Name)
        {
            Description = operand.Help,
            Arity = operand.IsOptional ? ArgumentArity.ZeroOrOne : ArgumentArity.ExactlyOne,
        });
        Array.ForEach(operands, verb.Add);

        var options = Array.ConvertAll(form.Options, OptionFor);
        Array.ForEach(options, verb.Add);

        return verb.Runs(run =>
        {
            var given = options.SelectMany(option => ValuesOf(run, option), (option, value) => (option.Name, value)).ToList();
            var arguments = Operands.Arguments(given.Where(each => each.Name == FormOption.Arg.Name).Select(each => each.value));
            var words = new CommandWords(operands.ToDictionary(operand => operand.Name, run.Get), arguments, () => run.Markup)
            {
                Options = given,
                Now = run.Clock.GetUtcNow(),
            };
            return SendAsync(run, form.Build(words));
        });
    }

    private static async Task<int> SendAsync(RunContext run, Actors.Command command)
    {
        await using var connection = await EngineConnection.OpenAsync(run);
        var accepted = (await connection.Embers.ExecuteAsync(command with { Source = "cli" }, run.Stopping)).EnsureAccepted();

        var ofMarkup = command.Messages().SelectMany(message => message.Warnings).Select(warning => warning.Message);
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
