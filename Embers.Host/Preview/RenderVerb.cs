using System.CommandLine;
using Embers.Text;

namespace Embers.Host;

/// <summary><c>embers render</c>: draws markup with no engine.</summary>
internal static class RenderVerb
{
    private const int SettledTicks = 10;
    private const int ClipTicks = 60;

    public static Verb Create()
    {
        var markup = new Argument<string>("MARKUP") { Description = "The text, with its tags." };
        var output = new Option<string>("--out") { HelpName = "FILE", Description = "A .png or a .gif.", Required = true };
        var at = new Option<string>("--at")
        {
            HelpName = "TICKS",
            Description = "The frame, or a GIF's first. [default: once it has all appeared]",
        };
        var ticks = new Option<string>("--ticks")
        {
            HelpName = "TICKS",
            Description = "The message's duration, and so a GIF's length.",
        };
        var arg = SendingVerbs.ArgOption();
        var draw = new DrawOptions();
        var verb = new Verb("render", "Draw markup as a PNG or a GIF, with no engine.") { markup, output, at, ticks, arg };
        draw.AddTo(verb);
        return verb.Runs(run =>
        {
            var path = run.Get(output)!;
            var start = DateTimeOffset.UnixEpoch;
            var isGif = DrawOptions.IsGif(path);
            var chosen = run.Get(at) is { } text ? Operands.TicksFromZero("--at", text) : (int?)null;
            var duration = run.Get(ticks) is { } given ? Operands.Ticks(given) : (Duration?)null;
            var message = Message.FromMarkup(run.Get(markup), duration, run.Markup, Operands.Arguments(run.Get(arg)));
            foreach (var warning in MessageCheck.Of(message, run.Effects))
            {
                run.Underline(message.Markup, warning);
            }

            DateTimeOffset Tick(long tick) => start.AddMilliseconds(tick * Duration.MillisecondsPerTick);
            var length = message.Duration?.Ticks;
            if (chosen >= length)
            {
                throw new UsageException($"--at {chosen} is past the message's end: it shows for {length} ticks.");
            }

            var screen = new Screen("preview", start, [new("preview", message, start, length is { } end ? Tick(end) : null)]);
            var settled = Math.Max(message.Settings.Fade.InTicks, MessageCheck.RevealTicks(message, run.Effects)) + SettledTicks;
            if (isGif)
            {
                draw.WriteGif(
                    run, path, _ => screen, Tick(chosen ?? 0), Tick(length ?? Math.Max(settled, chosen ?? 0) + ClipTicks));
            }
            else
            {
                var lastWhole = Math.Max(length / 2 ?? 0, length - 1 - message.Settings.Fade.OutTicks ?? settled);
                draw.WritePng(run, path, screen, Tick(chosen ?? Math.Min(settled, lastWhole)));
            }

            return ExitCode.Done;
        });
    }
}
