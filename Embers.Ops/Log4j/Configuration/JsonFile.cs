namespace Embers.Ops;

/// <summary>Reads <c>log4j2.json</c> into elements. An object is an element, and a list is several of one kind.</summary>
internal sealed class JsonFile(Lookups lookups)
{
    public Element Read(Setting file)
    {
        var root = file["Configuration"] ?? file;
        foreach (var property in root["Properties"]?["Property"]?.Items ?? [])
        {
            lookups.Properties[property.Required("name").Text] = property["value"]?.Text ?? "";
        }

        var element = Convert("Configuration", root);
        element.Children.RemoveAll(child => child.Is("Properties"));
        return element;
    }

    private Element Convert(string kind, Setting source)
    {
        var element = new Element(source["type"]?.Text ?? kind.Replace("-", "", StringComparison.Ordinal), source.Place);
        element.Ignore("type");
        foreach (var (name, member) in source.Members.Where(member => member.Value.Value is not null))
        {
            if (member.Value is string text)
            {
                element.Values[name] = lookups.Fill(text, member.Place);
            }
            else
            {
                element.Children.AddRange(member.Items.Select(item => Convert(name, item)));
            }
        }

        return element;
    }
}
