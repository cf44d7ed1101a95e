using Embers.Text;

namespace Embers.Actors;

/// <summary>A line of a HOCON file.</summary>
internal readonly record struct HoconPlace(string File, int Line)
{
    public EmbersException Failure(string cause) => new($"{this}: this is not valid HOCON: {cause}.");

    public override string ToString() => $"{File}:{Line}";
}

/// <summary>A value of a HOCON file. Once it is resolved, only texts, lists and objects are left.</summary>
internal abstract class HoconNode(HoconPlace place)
{
    public HoconPlace Place => place;

    /// <summary>About how many characters a resolved value takes to write out.</summary>
    public long Size { get; init; }

    /// <summary>How many lists and objects a resolved value has inside each other.</summary>
    public int Depth { get; init; }
}

/// <summary>A string, a number or a word; or the spaces between two parts of a value.</summary>
internal sealed class HoconText : HoconNode
{
    public HoconText(HoconPlace place, string text)
        : base(place)
    {
        Text = text;
        Size = text.Length + 1;
    }

    public string Text { get; }

    public bool IsSpace { get; init; }
}

internal sealed class HoconList(HoconPlace place, List<HoconNode> items) : HoconNode(place)
{
    public List<HoconNode> Items => items;
}

internal sealed class HoconObject(HoconPlace place) : HoconNode(place)
{
    public OrderedDictionary<string, HoconNode> Fields { get; init; } = [];
}

/// <summary><c>${path}</c> or <c>${?path}</c>.</summary>
/// <param name="place">Where it was written.</param>
/// <param name="path">What it names.</param>
/// <param name="scope">Where its file was included. The path is first looked for under there.</param>
/// <param name="isOptional">Whether it may have no value.</param>
internal sealed class HoconSubstitution(HoconPlace place, string[] path, string[] scope, bool isOptional) : HoconNode(place)
{
    public string[] Path => path;

    public string[] Scope => scope;

    public bool IsOptional => isOptional;
}

/// <summary>Values side by side, which are joined.</summary>
internal sealed class HoconJoin(HoconPlace place, List<HoconNode> parts) : HoconNode(place)
{
    public List<HoconNode> Parts => parts;
}

/// <summary>A field's value over the one that it had before, where substitutions decide what remains of that.</summary>
internal sealed class HoconOverride : HoconNode
{
    public HoconOverride(HoconNode? earlier, HoconNode later)
        : base(later.Place)
    {
        Earlier = earlier;
        Later = later;
        if (earlier is HoconOverride below)
        {
            below.Above ??= this;
        }
    }

    public HoconNode? Earlier { get; }

    public HoconNode Later { get; }

    /// <summary>The value that the field was given next.</summary>
    public HoconOverride? Above { get; private set; }
}
