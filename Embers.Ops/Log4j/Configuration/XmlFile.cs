using System.Xml;
using System.Xml.Linq;

namespace Embers.Ops;

/// <summary>Reads <c>log4j2.xml</c> into elements.</summary>
internal sealed class XmlFile(string file, Lookups lookups)
{
    private const int Deepest = 32;

    public static XElement Load(string text, string file)
    {
        // The text is decoded already, so the declaration is of no use, and XML allows nothing before it.
        if (text.AsSpan().TrimStart().StartsWith("<?xml ") && text.IndexOf("?>", StringComparison.Ordinal) is > 0 and var end)
        {
            text = new string('\n', text.AsSpan(0, end).Count('\n')) + text[(end + 2)..];
        }

        try
        {
            using (var reader = Open(text))
            {
                while (reader.Read())
                {
                    if (reader.Depth > Deepest)
                    {
                        throw PlaceOf((IXmlLineInfo)reader, file).Failure("It is nested too deeply.");
                    }
                }
            }

            using var again = Open(text);
            return XElement.Load(again, LoadOptions.SetLineInfo);
        }
        catch (XmlException e)
        {
            throw new Place(file, e.LineNumber).Failure($"It is not valid XML: {e.Message}");
        }
    }

    public static Place PlaceOf(IXmlLineInfo node, string file) => new(file, node.LineNumber);

    public static IEnumerable<XAttribute> PlainAttributes(XElement element) =>
        element.Attributes().Where(attribute => attribute is { IsNamespaceDeclaration: false, Name.NamespaceName: "" });

    public static bool IsCalled(XElement element, params ReadOnlySpan<string> names) =>
        names.Contains(element.Name.LocalName, StringComparer.OrdinalIgnoreCase);

    public static string? Attribute(XElement element, string name) =>
        element.Attributes().FirstOrDefault(each => each.Name.LocalName.Equals(name, StringComparison.OrdinalIgnoreCase))?.Value;

    public Element Read(XElement root)
    {
        if (!IsCalled(root, "Configuration"))
        {
            throw PlaceOf(root, file).Failure($"It is not a Log4j Configuration, but <{root.Name.LocalName}>.");
        }

        foreach (var properties in root.Elements().Where(child => IsCalled(child, "Properties")).ToList())
        {
            foreach (var property in properties.Elements().Where(child => Attribute(child, "name") is not null).ToList())
            {
                lookups.Properties[Attribute(property, "name")!] = Attribute(property, "value") ?? property.Value.Trim();
                property.Remove();
            }

            if (!properties.HasElements)
            {
                properties.Remove();
            }
        }

        return Convert(root);
    }

    // No entity is ever fetched or expanded.
    private static XmlReader Open(string text) =>
        XmlReader.Create(new StringReader(text), new() { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null });

    private Element Convert(XElement source)
    {
        var element = new Element(source.Name.LocalName.Replace("-", "", StringComparison.Ordinal), PlaceOf(source, file));
        foreach (var attribute in PlainAttributes(source))
        {
            element.Values[attribute.Name.LocalName] = lookups.Fill(attribute.Value, PlaceOf(attribute, file));
        }

        // The strict form writes <Appender type="Console">.
        if (element.Is("Appender", "Layout", "Filter", "Policy", "Strategy") && element["type"] is { } type)
        {
            element.Kind = type;
        }

        foreach (var child in source.Elements())
        {
            // Any attribute may be written as an element that holds only text.
            if (!child.HasElements && !child.HasAttributes && !string.IsNullOrWhiteSpace(child.Value))
            {
                element.Values[child.Name.LocalName] = lookups.Fill(child.Value.Trim(), PlaceOf(child, file));
            }
            else
            {
                element.Children.Add(Convert(child));
            }
        }

        return element;
    }
}
