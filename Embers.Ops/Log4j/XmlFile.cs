using System.Xml;
using System.Xml.Linq;

namespace Embers.Ops;

/// <summary>Reads <c>log4j2.xml</c> into elements.</summary>
internal static class XmlFile
{
    private const int Deepest = 32;

    // Log4j lets these be written as child elements too.
    private static readonly string[] ValueElements = ["Pattern", "Level", "FileName", "FilePattern", "Name", "Size", "Charset"];

    public static Element Read(string text, string file, Lookups lookups)
    {
        // The text is decoded already, so the declaration is of no use, and XML allows nothing before it.
        if (text.AsSpan().TrimStart().StartsWith("<?xml ") && text.IndexOf("?>", StringComparison.Ordinal) is > 0 and var end)
        {
            text = new string('\n', text.AsSpan(0, end).Count('\n')) + text[(end + 2)..];
        }

        XElement root;
        try
        {
            // No entity is ever fetched or expanded.
            using var reader = XmlReader.Create(
                new StringReader(text),
                new() { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null });
            root = XElement.Load(reader, LoadOptions.SetLineInfo);
        }
        catch (XmlException e)
        {
            throw new Place(file, e.LineNumber).Failure($"It is not valid XML: {e.Message}");
        }

        if (!IsCalled(root, "Configuration") || root.Elements().Any(child => child.Name.LocalName is "appender" or "root"))
        {
            throw PlaceOf(root, file).Failure("It is not a Log4j 2 Configuration. Of Log4j 1, the properties form is read.");
        }

        foreach (var properties in root.Elements().Where(child => IsCalled(child, "Properties")).ToList())
        {
            foreach (var property in properties.Elements())
            {
                lookups.Properties[(string?)property.Attribute("name") ?? ""] = (string?)property.Attribute("value")
                    ?? property.Value.Trim();
            }

            properties.Remove();
        }

        return Convert(root, file, lookups, 0);
    }

    private static bool IsCalled(XElement element, string name) =>
        element.Name.LocalName.Equals(name, StringComparison.OrdinalIgnoreCase);

    private static Place PlaceOf(IXmlLineInfo node, string file) => new(file, node.LineNumber);

    private static bool IsPlain(XAttribute attribute) => attribute is { IsNamespaceDeclaration: false, Name.NamespaceName: "" };

    private static Element Convert(XElement source, string file, Lookups lookups, int depth)
    {
        var element = new Element(source.Name.LocalName.Replace("-", "", StringComparison.Ordinal), PlaceOf(source, file));
        void Keep(XName name, string value, XObject at) =>
            element.Values[name.LocalName] = (lookups.Fill(value, PlaceOf(at, file)), PlaceOf(at, file));
        foreach (var attribute in source.Attributes().Where(IsPlain))
        {
            Keep(attribute.Name, attribute.Value, attribute);
        }

        // The strict form writes <Appender type="Console">.
        if (element.Is("Appender", "Layout", "Filter") && element["type"] is { } type)
        {
            element.Kind = type;
        }

        foreach (var child in depth < Deepest ? source.Elements() : throw element.Place.Failure("It is nested too deeply."))
        {
            if (ValueElements.Any(name => IsCalled(child, name)))
            {
                Keep(child.Name, child.Value.Trim(), child);
            }
            else
            {
                element.Children.Add(Convert(child, file, lookups, depth + 1));
            }
        }

        return element;
    }
}
