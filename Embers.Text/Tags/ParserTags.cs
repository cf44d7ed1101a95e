using static Embers.Text.TagParameters;

namespace Embers.Text;

/// <summary>A line break, which the parser writes as a line feed.</summary>
internal sealed class BreakTag() : TagDefinition("br", "Breaks the line.", "One<br>two")
{
    public override bool GivesWay => false;
}

/// <summary>The message's duration, which the parser keeps beside its settings.</summary>
internal sealed class DurationTag() : TagDefinition(
    "dur", "The duration, unless the sender gives one.", "<dur:120>", Main("value", "Ticks, or `forever`."))
{
    public override bool GivesWay => false;
}
