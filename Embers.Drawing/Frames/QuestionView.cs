using System.Numerics;
using Embers.Text;

namespace Embers.Render;

/// <summary>Draws a message that waits: when its marker and its choices show, and which has the focus.</summary>
internal sealed class QuestionView
{
    private const double FadeInSeconds = 0.12;
    private const double BobSeconds = 0.9;
    private const float BobPixels = 0.6f;
    private const float DisabledAlpha = 0.5f;
    private const float PassedOverAlpha = 0.25f;
    private const float PlateAlpha = 0.6f;
    private const float DarkText = 0.3f;
    private const float Radius = 2;
    private const float BorderWidth = 0.5f;

    private readonly DrawnMessage _drawn;
    private readonly int[] _prompts;

    /// <summary>The second of the reveal at which each choice appears.</summary>
    private readonly double[] _appearsAt;

    public QuestionView(DrawnMessage drawn, Question question)
    {
        var layout = drawn.Layout;
        _drawn = drawn;
        Question = question;
        _prompts =
        [
            .. Enumerable.Range(0, layout.Clusters.Length)
                .Where(i => layout.Message.Spans[layout.Clusters[i].Span].Inline is Marker { IsPointer: false }),
        ];
        _appearsAt = Array.ConvertAll(
            layout.Choices, row => drawn.Chain.RevealedBefore(layout.Clusters[row.FirstCluster].Span, row.FirstCluster));
        question.Offer(
            Array.ConvertAll(layout.Choices, row => (row.Style, SpokenText.Of(drawn, row.FirstCluster, row.EndCluster).Trim())),
            hasPrompt: _prompts.Length > 0);
    }

    public Question Question { get; }

    /// <summary>Hides, dims and moves the glyphs for this frame, and says where the pointer finds the choices.</summary>
    public void Pose()
    {
        var glyphs = _drawn.Chain.Glyphs;
        var alpha = glyphs.Change(GlyphField.Alpha);
        var isPrompting = Question is { IsRevealing: false, IsAnswered: false, Focus: Question.NoChoice };
        var bob = _drawn.IsStill ? 0 : BobPixels * Turns.Sin(new((float)(_drawn.Age.TotalSeconds / BobSeconds % 1)))[0];
        foreach (var prompt in _prompts)
        {
            alpha[prompt] *= isPrompting ? Entrance(_drawn.Chain.RevealSeconds) : 0;
            glyphs.Change(GlyphField.Y)[prompt] += bob;
        }

        Question.Areas.Clear();
        var rows = _drawn.Layout.Choices;
        for (var choice = 0; choice < rows.Length; choice++)
        {
            var row = rows[choice];
            var strength = Entrance(_appearsAt[choice]) * StrengthOf(choice);
            foreach (ref var each in alpha[row.FirstCluster..row.EndCluster])
            {
                each *= strength;
            }

            alpha[row.FirstCluster] *= IsFocused(choice) ? 1 : 0;
            foreach (var box in strength > 0 ? row.Boxes : [])
            {
                var area = new Bounds(new(box.Left, box.Top), new(box.Right, box.Bottom));
                Question.Areas.Add((_drawn.Frame.Cover(area).Bounds, choice));
            }
        }
    }

    /// <summary>
    /// Writes the plate behind the focused choice. Where the message has no panel, the others get plain plates, so that they
    /// read as choices on any backdrop.
    /// </summary>
    public void PaintPlates(QuadWriter quads, ReadOnlySpan<PosedCluster> clusters)
    {
        var rows = _drawn.Layout.Choices;
        for (var choice = 0; choice < rows.Length && rows[choice].EndCluster <= clusters.Length; choice++)
        {
            var row = rows[choice];
            var text = clusters[Math.Min(row.FirstCluster + 1, row.EndCluster - 1)].Color.AsVector3();
            var ground = Vector3.Dot(text, new(0.3f, 0.55f, 0.15f)) < DarkText ? Vector3.One : Vector3.Zero;
            if (IsFocused(choice))
            {
                PaintFocus(quads, row, ground, accent: clusters[row.FirstCluster].Color);
            }
            else if (_drawn.Layout.Panel is null)
            {
                var fill = Pixel.Pack(new Vector4(ground, PlateAlpha * _drawn.Alpha * Entrance(_appearsAt[choice])));
                foreach (var box in row.Boxes)
                {
                    quads.Box(_drawn.Frame, _drawn.Layout.OnWholePixels(box), fill, fill, Radius);
                }
            }
        }
    }

    private void PaintFocus(QuadWriter quads, ChoiceRow row, Vector3 ground, Vector4 accent)
    {
        var tint = Question.IsAnswered ? 0.55f : 0.3f;
        var top = Pixel.Pack(new Vector4(Vector3.Lerp(ground, accent.AsVector3(), tint), accent.W * 0.9f));
        var bottom = Pixel.Pack(new Vector4(Vector3.Lerp(ground, accent.AsVector3(), tint * 0.6f), accent.W * 0.9f));
        var border = Pixel.Pack(accent with { W = accent.W * (Question.IsAnswered ? 1 : 0.8f) });
        foreach (var box in row.Boxes)
        {
            var area = _drawn.Layout.OnWholePixels(box);
            quads.Box(_drawn.Frame, area, top, bottom, Radius);
            quads.Box(_drawn.Frame, area, border, border, Radius, _drawn.Layout.WholePixels(BorderWidth));
        }
    }

    private bool IsFocused(int choice) =>
        choice == Question.Focus && choice != Question.NoChoice && (Question.IsActive || Question.IsAnswered);

    private float StrengthOf(int choice)
    {
        if (Question.IsAnswered && !IsFocused(choice))
        {
            return PassedOverAlpha;
        }

        return Question.Choices[choice].Style.IsDisabled ? DisabledAlpha : 1;
    }

    // What no reveal holds back comes with the message itself.
    private float Entrance(double second) =>
        second <= 0 ? 1 : (float)Math.Clamp((_drawn.SinceRevealed - second) / FadeInSeconds, 0, 1);
}
