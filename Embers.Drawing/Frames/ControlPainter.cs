using System.Drawing;
using System.Globalization;
using System.Numerics;

namespace Embers.Render;

/// <summary>Writes the controls of a message that waits: the plates of its choices, their votes, and its field.</summary>
internal sealed class ControlPainter(DrawnMessage drawn, QuestionView view)
{
    private const float PlateAlpha = 0.6f;
    private const float BorderWidth = 0.5f;
    private const float Inset = 3;
    private const float CaretWidth = 0.6f;
    private const float ShareAlpha = 0.22f;

    // Labels are laid out again only when their text changes.
    private readonly (int Count, MessageLayout? Label)[] _tallies = new (int, MessageLayout?)[drawn.Layout.Choices.Length];
    private (string Text, MessageLayout? Label) _typed = ("", null);

    private Role Role => drawn.Layout.Role;

    private float Radius => Math.Min(Role.Radius, 3);

    /// <param name="quads">Where they go.</param>
    /// <param name="clusters">The message's clusters in this frame.</param>
    /// <param name="drawsTypedText">False if the host lays a text box of its own over the field.</param>
    public void Paint(QuadWriter quads, ReadOnlySpan<PosedCluster> clusters, bool drawsTypedText)
    {
        var rows = drawn.Layout.Choices;
        var votes = drawn.Message.Votes is { } tally ? tally.Counts.AsSpan() : [];
        var total = 0f;
        foreach (var count in votes)
        {
            total += count;
        }

        for (var choice = 0; choice < rows.Length && rows[choice].EndCluster <= clusters.Length; choice++)
        {
            var row = rows[choice];
            var text = clusters[Math.Min(row.FirstCluster + 1, row.EndCluster - 1)].Color;
            PaintPlate(quads, choice, text, pointer: clusters[row.FirstCluster].Color);
            if (drawn.Settings.IsVote)
            {
                PaintVotes(quads, choice, choice < votes.Length ? votes[choice] : 0, total, clusters[row.EndCluster - 1].Color);
            }
        }

        if (drawn.Layout.FieldCluster is { } field && field < clusters.Length)
        {
            PaintField(quads, drawn.Layout.Clusters[field], clusters[field].Color, drawsTypedText);
        }
    }

    private static Vector3 GroundFor(Vector4 text) => LabelPainter.IsDark(text) ? Vector3.One : Vector3.Zero;

    private static Vector4 Faded(Vector4 color, float alpha) => color with { W = color.W * alpha };

    // Where the message has neither a panel nor a role, choices get plain plates, so that they read as choices on any backdrop.
    private void PaintPlate(QuadWriter quads, int choice, Vector4 text, Vector4 pointer)
    {
        var row = drawn.Layout.Choices[choice];
        var alpha = drawn.Alpha * view.EntranceOf(choice);
        var plain = Role.Plate?.ToVector() ?? new(GroundFor(text), drawn.Layout.Panel is null ? PlateAlpha : 0);
        foreach (var box in row.Boxes)
        {
            var area = AreaOf(box, row.FirstLine);
            if (!view.IsFocused(choice))
            {
                Fill(quads, area, Faded(plain, row.Style.IsDisabled && Role.Plate is not null ? alpha / 2 : alpha));
            }
            else if (Role.FocusColor is not null)
            {
                var accent = Role.Accent.ToVector();
                Fill(quads, area, Faded(view.Question.IsAnswered ? Vector4.Lerp(accent, Vector4.One, 0.35f) : accent, alpha));
            }
            else
            {
                PaintTinted(quads, area, GroundFor(text), pointer with { W = alpha });
            }
        }
    }

    private void PaintTinted(QuadWriter quads, Bounds area, Vector3 ground, Vector4 accent)
    {
        var isAnswered = view.Question.IsAnswered;
        var tint = isAnswered ? 0.55f : 0.3f;
        var top = Pixel.Pack(new Vector4(Vector3.Lerp(ground, accent.AsVector3(), tint), accent.W * 0.9f));
        var bottom = Pixel.Pack(new Vector4(Vector3.Lerp(ground, accent.AsVector3(), tint * 0.6f), accent.W * 0.9f));
        quads.Box(drawn.Frame, area, top, bottom, Radius);
        Outline(quads, area, Faded(accent, isAnswered ? 1 : 0.8f));
    }

    private void PaintVotes(QuadWriter quads, int choice, int count, float total, Vector4 color)
    {
        var row = drawn.Layout.Choices[choice];
        var gap = drawn.Layout.Clusters[row.EndCluster - 1];
        var isRightToLeft = drawn.Layout.Clusters[row.FirstCluster].RightToLeft;
        var box = row.Boxes[^1];
        var filled = box with { Width = count == 0 ? 0 : box.Width * count / total };
        filled.X = isRightToLeft ? box.Right - filled.Width : box.X;
        Fill(quads, AreaOf(filled, row.FirstLine), color with { W = ShareAlpha * drawn.Alpha * view.EntranceOf(choice) });

        if (_tallies[choice].Label is not { } label || _tallies[choice].Count != count)
        {
            label = drawn.Layout.Label([new(count.ToString(CultureInfo.InvariantCulture))]);
            _tallies[choice] = (count, label);
        }

        var scale = Math.Min(1, (gap.Width - Inset) / label.Width);
        var x = isRightToLeft ? box.Left + Inset : box.Right - Inset - (label.Width * scale);
        LabelPainter.Paint(quads, label, drawn.Frame, new(x, TopOf(gap)), scale, color);
    }

    private void PaintField(QuadWriter quads, in Cluster cell, Vector4 text, bool drawsTypedText)
    {
        var question = view.Question;
        var alpha = drawn.Alpha * view.AfterReveal;
        var area = AreaOf(drawn.Layout.FieldBox, cell.Line);
        var accent = Role.Accent.ToVector();
        Fill(quads, area, Faded(Role.Plate?.ToVector() ?? new(GroundFor(text), PlateAlpha), alpha));
        Outline(quads, area, Faded(accent, question.IsActive ? alpha : alpha / 3));
        if (!drawsTypedText || question.FieldArea is null)
        {
            return;
        }

        if (_typed.Label is not { } label || _typed.Text != question.Text)
        {
            label = drawn.Layout.Label([new(question.Text)]);
            _typed = (question.Text, label);
        }

        // Text that is longer than the field shows its end, where the player is typing.
        var left = cell.X + Inset;
        var right = cell.X + cell.Width - Inset - CaretWidth;
        var x = label.IsRightToLeft ? Math.Max(left, right - label.Width) : Math.Min(left, right - label.Width);
        var top = TopOf(cell);
        LabelPainter.Paint(quads, label, drawn.Frame, new(x, top), 1, text with { W = alpha }, (left, right));
        if (question is { IsActive: true, IsTyping: true })
        {
            var space = question.Text.EndsWith(' ') ? TextMetrics.Em / 4 : 0;
            var caret = label.IsRightToLeft ? x - space - CaretWidth : x + label.Width + space + (CaretWidth / 2);
            Fill(quads, drawn.Layout.OnWholePixels(new(caret, top, CaretWidth, TextMetrics.LineHeight)), Faded(accent, alpha));
        }
    }

    private float TopOf(in Cluster cell) => cell.Y + (drawn.Scroll.IsActive ? drawn.Scroll.Menu.Shift : 0);

    private Bounds AreaOf(RectangleF box, int line) => drawn.Layout.OnWholePixels(drawn.Scroll.Place(box, line));

    private void Fill(QuadWriter quads, Bounds area, Vector4 color) =>
        quads.Box(drawn.Frame, area, Pixel.Pack(color), Pixel.Pack(color), Radius);

    private void Outline(QuadWriter quads, Bounds area, Vector4 color) =>
        quads.Box(drawn.Frame, area, Pixel.Pack(color), Pixel.Pack(color), Radius, drawn.Layout.WholePixels(BorderWidth));
}
