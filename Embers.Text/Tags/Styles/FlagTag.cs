namespace Embers.Text;

/// <summary>One of the five switches of a span.</summary>
internal sealed class FlagTag(string names, string summary, StyleFlags flag)
    : StyleTag(names, summary, $"<{names.Split(' ')[^1]}>text")
{
    public StyleFlags Flag => flag;

    public override bool GivesWay => false;

    public override StyleChange Open(TagUse use) => new(Name, "") { Flags = flag };
}
