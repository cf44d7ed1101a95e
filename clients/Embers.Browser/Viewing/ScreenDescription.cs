using System.Buffers;
using System.Text;
using System.Text.Json;
using Embers.Render;
using Embers.Text;

namespace Embers.Browser;

/// <summary>
/// Describes the messages that show as JSON, from which the page builds real controls. DescribedMessage in
/// clients/js/src/screen/contract.ts is the other side.
/// </summary>
internal sealed class ScreenDescription(FrameBuilder frames)
{
    private int _hash;

    /// <summary>The description of the latest frame, or null if it has not changed. In that case it allocates nothing.</summary>
    public string? IfChanged()
    {
        var hash = Hash();
        if (hash == _hash)
        {
            return null;
        }

        _hash = hash;
        var buffer = new ArrayBufferWriter<byte>();
        using var json = new Utf8JsonWriter(buffer);
        json.WriteStartArray();
        foreach (var shown in frames.Shown.Where(IsDescribed))
        {
            Write(json, shown);
        }

        json.WriteEndArray();
        json.Flush();
        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    public Question? QuestionOf(string key) =>
        frames.Shown.Find(shown => IsDescribed(shown) && KeyOf(shown) == key)?.Waiting?.Question;

    // A row that has only made way is still read out, but a control that cannot be seen is not offered.
    private static bool IsDescribed(DrawnMessage shown) =>
        !shown.IsLingering && (shown.IsVisible || (shown.Waiting is null && !shown.IsAttached));

    private static string KeyOf(DrawnMessage shown)
    {
        var message = shown.Message;
        return FormattableString.Invariant($"{message.Group}/{message.Channel}/{message.Id}/{message.RevealedFrom.UtcTicks}");
    }

    private static void Write(Utf8JsonWriter json, DrawnMessage shown)
    {
        var layout = shown.Layout;
        json.WriteStartObject();
        json.WriteString("id", shown.Message.Id);
        json.WriteString("key", KeyOf(shown));
        json.WriteString("speaker", layout.Speaker?.Name?.Text);
        json.WriteString("text", TextOutsideChoices(shown));
        json.WriteBoolean("isLive", layout.Timers.Length > 0 || layout.Bars.Length > 0);
        json.WriteStartArray("bars");
        foreach (var (bar, _) in layout.Bars.Where(each => !each.Bar.IsTimer))
        {
            json.WriteNumberValue(MathF.Round(bar.Share * 100));
        }

        json.WriteEndArray();
        if (shown.Waiting is { } waiting)
        {
            json.WriteStartObject("question");
            Write(json, shown, waiting.Question);
            json.WriteEndObject();
        }

        json.WriteEndObject();
    }

    private static void Write(Utf8JsonWriter json, DrawnMessage shown, Question question)
    {
        json.WriteBoolean("isActive", question.IsActive);
        json.WriteBoolean("isAnswered", question.IsAnswered);
        json.WriteNumber("focus", question.Focus.Index);
        Write(json, "box", shown.ScreenBox);
        json.WriteStartArray("choices");
        foreach (var (choice, (style, text)) in question.Choices.Index())
        {
            json.WriteStartObject();
            json.WriteString("text", text);
            json.WriteBoolean("isDisabled", style.IsDisabled);
            if (shown.Settings.IsVote)
            {
                json.WriteNumber("votes", shown.Message.Votes?.Counts.ElementAtOrDefault(choice) ?? 0);
            }

            var boxes = question.Areas.Where(area => area.Choice == choice).Select(area => (Bounds?)area.Box);
            Write(json, "box", boxes.FirstOrDefault());
            json.WriteEndObject();
        }

        json.WriteEndArray();
        if (question.Field is not null)
        {
            json.WriteStartObject("field");
            json.WriteString("color", Css(shown.Layout.Role.Color));
            json.WriteNumber("textSize", shown.Layout.PixelsPerUnit * TextMetrics.Em);
            Write(json, "box", question.FieldArea);
            json.WriteEndObject();
        }
    }

    private static void Write(Utf8JsonWriter json, string name, Bounds? area)
    {
        if (area is { } box)
        {
            json.WriteStartArray(name);
            foreach (var number in (float[])[box.Min.X, box.Min.Y, box.Size.X, box.Size.Y])
            {
                json.WriteNumberValue(MathF.Round(number));
            }

            json.WriteEndArray();
        }
    }

    private static string Css(Rgba color) => FormattableString.Invariant($"#{color.Argb & 0xFFFFFF:x6}");

    private static string TextOutsideChoices(DrawnMessage shown)
    {
        var text = new StringBuilder();
        var from = 0;
        foreach (var row in shown.Layout.Choices)
        {
            text.Append(SpokenText.Of(shown, from, row.FirstCluster));
            from = row.EndCluster;
        }

        return text.Append(SpokenText.Of(shown, from, shown.Layout.Clusters.Length)).ToString().Trim();
    }

    private int Hash()
    {
        var hash = default(HashCode);
        foreach (var shown in frames.Shown)
        {
            hash.Add(IsDescribed(shown));
            hash.Add(shown.Layout);
            hash.Add(shown.Message.RevealedFrom);
            hash.Add(shown.Layout.Timers.Length == 0 ? 0 : Math.Ceiling(Math.Min(shown.SecondsLeft, int.MaxValue)));
            hash.Add(shown.Layout.Timers.Length == 0 ? 0 : (long)shown.Age.TotalSeconds);
            if (shown.Waiting?.Question is { } question)
            {
                // A bubble's controls follow it in steps, so that it is not described anew for each pixel that it moves.
                var place = shown.ScreenBox.Min / (shown.IsAttached ? shown.Layout.PixelsPerUnit * TextMetrics.Em : 1);
                hash.Add(HashCode.Combine((int)place.X, (int)place.Y, shown.Scroll.Menu.Offset, question.Areas.Count));
                hash.Add(
                    HashCode.Combine(question.IsActive, question.IsAnswered, question.Focus.Index, question.FieldArea is null));
                foreach (var count in shown.Message.Votes is { } votes ? votes.Counts.AsSpan() : [])
                {
                    hash.Add(count);
                }
            }
        }

        return hash.ToHashCode();
    }
}
