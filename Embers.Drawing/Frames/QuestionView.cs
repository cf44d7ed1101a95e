using System.Drawing;
using System.Numerics;
using Embers.Text;

namespace Embers.Render;

/// <summary>
/// A message that waits, frame by frame: when its marker, its field and its choices show, and which has the focus.
/// </summary>
internal sealed class QuestionView
{
    private const double FadeInSeconds = 0.12;
    private const float DisabledAlpha = 0.5f;
    private const float PassedOverAlpha = 0.25f;
    private const float OutvotedAlpha = 0.8f;

    private readonly DrawnMessage _drawn;
    private readonly int[] _prompts;

    /// <summary>The second of the reveal at which each choice appears.</summary>
    private readonly double[] _appearsAt;

    public QuestionView(DrawnMessage drawn, Question question)
    {
        var layout = drawn.Layout;
        _drawn = drawn;
        Question = question;
        Painter = new(drawn, this);
        _prompts =
        [
            .. Enumerable.Range(0, layout.Clusters.Length)
                .Where(i => layout.Message.Spans[layout.Clusters[i].Span].Inline is Marker { IsPointer: false }),
        ];
        _appearsAt = Array.ConvertAll(
            layout.Choices, row => drawn.Chain.RevealedBefore(layout.Clusters[row.FirstCluster].Span, row.FirstCluster));
        var texts = Array.ConvertAll(layout.Choices, row => SpokenText.Of(drawn, row.FirstCluster, row.EndCluster).Trim());
        question.Offer(drawn.Message, layout, texts, hasPrompt: _prompts.Length > 0);
    }

    public Question Question { get; }

    public ControlPainter Painter { get; }

    /// <summary>The opacity of what shows once the reveal is over.</summary>
    public float AfterReveal => Question.IsRevealing ? 0 : Entrance(_drawn.Chain.RevealSeconds);

    public bool IsFocused(int choice) => choice == Question.Focus.Index && (Question.IsActive || Question.IsAnswered);

    /// <summary>The opacity of a choice as it appears.</summary>
    public float EntranceOf(int choice) => Entrance(_appearsAt[choice]);

    /// <summary>Hides, dims and moves the glyphs for this frame, and says where the pointer finds the controls.</summary>
    public void Pose()
    {
        var glyphs = _drawn.Chain.Glyphs;
        var isPrompting = Question is { IsAnswered: false, HasChoice: false };
        foreach (var prompt in _prompts)
        {
            glyphs.Change(GlyphField.Alpha)[prompt] *= isPrompting ? AfterReveal : 0;
            glyphs.Change(GlyphField.Y)[prompt] += _drawn.Bob;
        }

        Question.Areas.Clear();
        for (var choice = 0; choice < _appearsAt.Length; choice++)
        {
            PoseChoice(choice, _drawn.Layout.Choices[choice]);
        }

        var layout = _drawn.Layout;
        var line = layout.FieldCluster is { } field ? layout.Clusters[field].Line : -1;
        var showsField = line >= 0 && !Question.IsRevealing && _drawn.Scroll.Menu.Shows(line);
        Question.FieldArea = showsField ? OnScreen(layout.FieldBox, line) : null;
    }

    private void PoseChoice(int choice, ChoiceRow row)
    {
        var glyphs = _drawn.Chain.Glyphs;
        var alpha = glyphs.Change(GlyphField.Alpha);
        var strength = EntranceOf(choice) * StrengthOf(choice);
        foreach (ref var each in alpha[row.FirstCluster..row.EndCluster])
        {
            each *= strength;
        }

        alpha[row.FirstCluster] *= IsFocused(choice) ? 1 : 0;
        if (IsFocused(choice) && _drawn.Layout.Role.FocusColor?.ToVector() is { } color)
        {
            glyphs.Change(GlyphField.Red)[row.FirstCluster..row.EndCluster].Fill(color.X);
            glyphs.Change(GlyphField.Green)[row.FirstCluster..row.EndCluster].Fill(color.Y);
            glyphs.Change(GlyphField.Blue)[row.FirstCluster..row.EndCluster].Fill(color.Z);
        }

        foreach (var box in strength > 0 && Question.Focus.IsInView(choice) ? row.Boxes : [])
        {
            Question.Areas.Add((OnScreen(box, row.FirstLine), choice));
        }
    }

    private Bounds OnScreen(RectangleF box, int line)
    {
        box = _drawn.Scroll.Place(box, line);
        return _drawn.Frame.Cover(new(new Vector2(box.Left, box.Top), new(box.Right, box.Bottom))).Bounds;
    }

    private float StrengthOf(int choice)
    {
        if (Question.IsAnswered && !IsFocused(choice))
        {
            return _drawn.Settings.IsVote ? OutvotedAlpha : PassedOverAlpha;
        }

        return Question.Choices[choice].Style.IsDisabled ? DisabledAlpha : 1;
    }

    // What no reveal holds back comes with the message itself.
    private float Entrance(double second) =>
        second <= 0 ? 1 : (float)Math.Clamp((_drawn.SinceRevealed - second) / FadeInSeconds, 0, 1);
}
