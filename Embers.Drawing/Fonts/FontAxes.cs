using System.Buffers.Binary;
using System.Text;

namespace Embers.Render;

/// <summary>The axes of a variable font, from its <c>fvar</c> table. Any other font has none.</summary>
internal sealed class FontAxes
{
    private const float Regular = 400;
    private const float Bold = 700;
    private const float LightestBold = 600;
    private const float ItalicDegrees = -12;

    private readonly Dictionary<string, (float Min, float Default, float Max)> _axes = [];

    public bool ReachesBold => _axes.GetValueOrDefault("wght").Max >= LightestBold;

    public bool ReachesItalic => _axes.GetValueOrDefault("ital").Max >= 1 || _axes.GetValueOrDefault("slnt").Min < 0;

    public static FontAxes Read(ReadOnlySpan<byte> table)
    {
        const int HeaderSize = 12;
        const int RecordSize = 16;
        var axes = new FontAxes();
        if (table.Length < HeaderSize)
        {
            return axes;
        }

        int at = BinaryPrimitives.ReadUInt16BigEndian(table[4..]);
        int count = BinaryPrimitives.ReadUInt16BigEndian(table[8..]);
        var stride = Math.Max(RecordSize, (int)BinaryPrimitives.ReadUInt16BigEndian(table[10..]));
        for (var i = 0; i < count && at + RecordSize <= table.Length; i++)
        {
            var axis = table[at..];
            axes._axes[Encoding.ASCII.GetString(axis[..4])] = (Fixed(axis[4..]), Fixed(axis[8..]), Fixed(axis[12..]));
            at += stride;
        }

        return axes;
    }

    /// <summary>The axes that a style moves from their defaults. The default weight is often the thinnest.</summary>
    public List<(string Axis, float Value)> SettingsFor(bool isBold, bool isItalic)
    {
        List<(string, float)> settings = [];
        Set("wght", isBold ? Bold : Regular);
        Set("wdth", 100);
        if (isItalic && _axes.ContainsKey("ital"))
        {
            Set("ital", 1);
        }
        else if (isItalic)
        {
            Set("slnt", ItalicDegrees);
        }

        return settings;

        void Set(string name, float wanted)
        {
            if (!_axes.TryGetValue(name, out var axis))
            {
                return;
            }

            var value = Math.Max(axis.Min, Math.Min(axis.Max, wanted));
            if (value != axis.Default)
            {
                settings.Add((name, value));
            }
        }
    }

    private static float Fixed(ReadOnlySpan<byte> bytes) => BinaryPrimitives.ReadInt32BigEndian(bytes) / 65536f;
}
