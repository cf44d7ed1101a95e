using System.Buffers.Binary;
using System.Collections.Immutable;
using System.Text;

namespace Embers.Text;

/// <summary>A view of one value in checked NBT. No tree is built, so what nobody asks for costs no memory.</summary>
internal readonly struct NbtValue
{
    private readonly ReadOnlyMemory<byte> _name;
    private readonly ReadOnlyMemory<byte> _payload;

    private NbtValue(NbtType type, ReadOnlyMemory<byte> name, ReadOnlyMemory<byte> payload)
    {
        Type = type;
        _name = name;
        _payload = payload;
    }

    public NbtType Type { get; }

    public string Name => ModifiedUtf8.Decode(_name.Span);

    /// <summary>Any kind of number, since few senders outside Java choose between them.</summary>
    public double Number => Type switch
    {
        NbtType.Byte => (sbyte)_payload.Span[0],
        NbtType.Short => BinaryPrimitives.ReadInt16BigEndian(_payload.Span),
        NbtType.Int => BinaryPrimitives.ReadInt32BigEndian(_payload.Span),
        NbtType.Long => BinaryPrimitives.ReadInt64BigEndian(_payload.Span),
        NbtType.Float => BinaryPrimitives.ReadSingleBigEndian(_payload.Span),
        NbtType.Double => BinaryPrimitives.ReadDoubleBigEndian(_payload.Span),
        _ => throw Mismatch("a number"),
    };

    public int Int => double.ConvertToInteger<int>(Number);

    public float Float => (float)Number;

    public bool Flag => Int != 0;

    /// <summary>ARGB. A sender in a language without signed integers may write it as a long.</summary>
    public Rgba Color => Rgba.FromArgb(unchecked((int)(long)Number));

    /// <summary>A list of strings, or of compounds that each hold a <c>text</c>.</summary>
    public ImmutableArray<string> Texts =>
        [.. Elements().Select(each => each.Type == NbtType.Compound ? each["text"]?.Text ?? "" : each.Text)];

    /// <summary>A string, or a list of strings joined, which is how text too long for one travels.</summary>
    public string Text => Type switch
    {
        NbtType.String => ModifiedUtf8.Decode(_payload.Span[2..]),
        NbtType.List when (NbtType)_payload.Span[0] == NbtType.String => string.Concat(Elements().Select(piece => piece.Text)),
        _ => throw Mismatch("a string"),
    };

    /// <summary>The entry of a compound that has this ASCII name, or null.</summary>
    public NbtValue? this[string key]
    {
        get
        {
            if (Type == NbtType.Compound && !MayHold(key))
            {
                return null;
            }

            for (var at = 0; NextEntry(ref at) is { } entry;)
            {
                if (Ascii.Equals(entry._name.Span, key))
                {
                    return entry;
                }
            }

            return null;
        }
    }

    /// <summary>Checks that the bytes are one compound and nothing else.</summary>
    public static NbtValue Root(ReadOnlyMemory<byte> bytes)
    {
        var length = NbtExtent.OfRoot(bytes.Span);
        return length == bytes.Length
            ? new NbtValue(NbtType.Compound, default, bytes[NbtExtent.EndOf(NbtType.String, bytes.Span, 1)..])
            : throw new EmbersException($"The NBT has {bytes.Length - length} bytes after the end of its compound.");
    }

    /// <summary>A copy of a compound as a root with no name.</summary>
    public byte[] ToRoot() =>
        Type == NbtType.Compound ? [(byte)NbtType.Compound, 0, 0, .. _payload.Span] : throw Mismatch("a compound");

    /// <summary>Where the string stands among some words; or null, with a warning.</summary>
    public int? Word(string[] words, MessageClamp clamp)
    {
        if (SettingNames.IndexOf(words, Text) is >= 0 and var index)
        {
            return index;
        }

        clamp.Warn($"The {Name} {WarningList.Quote(Text)} is not one of {string.Join(", ", words)}.");
        return null;
    }

    public IEnumerable<NbtValue> Entries()
    {
        for (var at = 0; NextEntry(ref at) is { } entry;)
        {
            yield return entry;
        }
    }

    public IEnumerable<NbtValue> Elements()
    {
        var type = Type == NbtType.List ? (NbtType)_payload.Span[0] : throw Mismatch("a list");
        for (var at = 5; at < _payload.Length;)
        {
            var end = NbtExtent.EndOf(type, _payload.Span, at);
            yield return new NbtValue(type, _name, _payload[at..end]);
            at = end;
        }
    }

    // Most keys that are asked for are absent, and a search of the bytes shows that far sooner than a walk of the entries.
    private bool MayHold(string key)
    {
        Span<byte> name = stackalloc byte[key.Length];
        Ascii.FromUtf16(key, name, out _);
        return _payload.Span.IndexOf(name) >= 0;
    }

    private NbtValue? NextEntry(ref int at)
    {
        var bytes = Type == NbtType.Compound ? _payload.Span : throw Mismatch("a compound");
        var type = (NbtType)bytes[at];
        if (type == NbtType.End)
        {
            return null;
        }

        var nameStart = at + 3;
        var start = NbtExtent.EndOf(NbtType.String, bytes, at + 1);
        at = NbtExtent.EndOf(type, bytes, start);
        return new NbtValue(type, _payload[nameStart..start], _payload[start..at]);
    }

    private EmbersException Mismatch(string wanted) =>
        new($"In the NBT, {WarningList.Quote(Name)} holds a value of type {Type} where {wanted} belongs.");
}
