using System.Drawing;
using Embers.Text;

namespace Embers.Render;

/// <summary>
/// A speaker's name plate, which sits on the panel's top edge, and their portrait. The portrait stands beside the text. Where
/// that would leave the text too narrow, as on a phone, it sits beside the name. Boxes are measured from the text's corner.
/// </summary>
internal sealed class SpeakerLayout
{
    public const float NameInset = 6;
    public const float PlateRim = 2;

    private const float PortraitGap = 8;
    private const float PerchedShare = 0.8f;

    // The least room for the text beside a portrait, and the least height for each thing above the panel.
    private const float NarrowestText = 140;
    private const float LowestForPortrait = 110;
    private const float LowestForPerch = 150;

    private readonly float _padding;
    private readonly float _portraitSize;
    private readonly bool _isBeside;

    /// <param name="speaker">Who speaks.</param>
    /// <param name="name">Their name, laid out.</param>
    /// <param name="portrait">Their picture.</param>
    /// <param name="role">The message's look.</param>
    /// <param name="padding">The room between the text and the panel's edge.</param>
    /// <param name="room">The most that the text and the portrait may take.</param>
    public SpeakerLayout(Speaker speaker, MessageLayout? name, Shape? portrait, Role role, float padding, SizeF room)
    {
        _padding = padding;
        _isBeside = room.Width - role.PortraitSize - PortraitGap >= Math.Min(NarrowestText, room.Height)
            && room.Height >= Math.Max(LowestForPortrait, 2 * role.PortraitSize);
        _portraitSize = _isBeside ? role.PortraitSize : Math.Min(role.PortraitSize * PerchedShare, room.Width / 3);
        Name = name;
        Color = speaker.Color ?? role.Accent;
        Portrait = _isBeside || room.Height >= LowestForPerch ? portrait : null;
    }

    public MessageLayout? Name { get; }

    public Rgba Color { get; }

    public Shape? Portrait { get; }

    public RectangleF PlateBox { get; private set; }

    public RectangleF PortraitBox { get; private set; }

    /// <summary>The width that the portrait takes from the text.</summary>
    public float Side => Portrait is not null && _isBeside ? _portraitSize + PortraitGap : 0;

    /// <summary>The least height inside the panel's padding.</summary>
    public float MinHeight => Side > 0 ? _portraitSize : 0;

    /// <summary>The width of what sits on the panel's edge.</summary>
    public float MinWidth => Perch + PlateWidth;

    /// <summary>How far it reaches above the panel.</summary>
    public float Above => Math.Max(0, Math.Max(PlateHeight, Perch > 0 ? _portraitSize : 0) - Overlap);

    private float Perch => Portrait is not null && !_isBeside ? _portraitSize + (PortraitGap / 2) : 0;

    private float PlateWidth => Name is null ? 0 : Name.Width + (2 * NameInset);

    private float PlateHeight => Name?.Lines is [var first, ..] ? first.Bottom + (2 * PlateRim) : 0;

    /// <summary>How far what sits on the panel's edge reaches into its padding.</summary>
    private float Overlap => Math.Clamp(_padding - 4, -1, 6);

    public void Place(float textWidth, bool isRightToLeft)
    {
        var bottom = Overlap - _padding;
        var plate = new RectangleF(Perch, bottom - PlateHeight, Math.Min(PlateWidth, textWidth - Perch), PlateHeight);
        var portrait = new RectangleF(-Side, _isBeside ? 0 : bottom - _portraitSize, _portraitSize, _portraitSize);
        PlateBox = isRightToLeft ? plate with { X = textWidth - plate.Right } : plate;
        PortraitBox = isRightToLeft ? portrait with { X = textWidth - portrait.Right } : portrait;
    }
}
