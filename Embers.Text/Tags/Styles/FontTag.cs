using static Embers.Text.TagParameters;

namespace Embers.Text;

internal sealed class FontTag() : StyleTag(
    "font", "A font of a [pack](packs.md).", "<font cinzel>text", Main("name id value font", "The font's id."))
{
    public override bool GivesWay => false;

    public override StyleChange Open(TagUse use) =>
        new(Name, use.Given.Text("name") ?? "") { Font = use.Clamp.Id(use.Given.Text("name")) };
}
