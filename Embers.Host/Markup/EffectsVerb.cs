using System.CommandLine;
using Embers.Text;

namespace Embers.Host;

/// <summary><c>embers effects</c>.</summary>
internal static class EffectsVerb
{
    public static Verb Create()
    {
        var name = new Argument<string?>("NAME") { Description = "One effect.", Arity = ArgumentArity.ZeroOrOne };
        var json = new Option<bool>("--json") { Description = "Print JSON Lines." };
        return new Verb("effects", "List the effects and their parameters, and the presets.") { name, json }.Runs(run =>
        {
            var known = run.Effects.All;
            EmbersException Unknown(string one) =>
                new($"There is no effect '{one}'.{Spelling.Hint(one, known.Select(effect => effect.Name))}");
            var chosen = run.Get(name) is { } one ? [run.Effects.Find(one) ?? throw Unknown(one)] : known;
            foreach (var effect in chosen)
            {
                if (run.Get(json))
                {
                    run.PrintJson(effect);
                }
                else
                {
                    Print(run, effect);
                }
            }

            if (run.Get(name) is null && !run.Get(json))
            {
                run.Print($"Presets: {string.Join(", ", run.Markup.Presets.Keys.Order(StringComparer.Ordinal))}");
            }

            return ExitCode.Done;
        });
    }

    /// <summary>What a parameter may be.</summary>
    public static string Takes(EffectParameter parameter) => parameter.Kind switch
    {
        ParameterKind.Number => FormattableString.Invariant($"{parameter.Min} to {parameter.Max}"),
        ParameterKind.Choice => string.Join(", ", parameter.Choices),
        ParameterKind.Flag => "true, false",
        ParameterKind.Color => "a colour",
        ParameterKind.Colors => "colours",
        _ => "text",
    };

    private static void Print(RunContext run, EffectDefinition effect)
    {
        run.Print($"{effect.Name}{(effect.Aliases.IsEmpty ? "" : $" ({string.Join(", ", effect.Aliases)})")}: {effect.Summary}");
        using (var table = new Table(run, "  KEY", "DEFAULT", "TAKES", ""))
        {
            foreach (var parameter in effect.Parameters)
            {
                table.Add(
                    $"  {string.Join(", ", parameter.Aliases.Prepend(parameter.Name))}",
                    parameter.Default ?? "-",
                    Takes(parameter),
                    parameter.Summary);
            }
        }

        run.Print("");
    }
}
