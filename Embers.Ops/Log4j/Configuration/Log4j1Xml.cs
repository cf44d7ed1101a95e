using System.Xml.Linq;

namespace Embers.Ops;

/// <summary>Reads Log4j 1's <c>log4j.xml</c> into elements.</summary>
internal sealed class Log4j1Xml(string file, Lookups lookups)
{
    public static bool Fits(XElement root) =>
        root.Name.LocalName == "configuration"
        && (root.Name.NamespaceName.Contains("jakarta", StringComparison.Ordinal)
            || root.Elements().Any(child => child.Name.LocalName is "appender" or "root"));

    public Element Read(XElement source)
    {
        var classes = source.Descendants().Select(each => XmlFile.Attribute(each, "class") ?? "");
        if (classes.Any(name => name.StartsWith("ch.qos.", StringComparison.Ordinal)))
        {
            throw XmlFile.PlaceOf(source, file).Failure("It is a file of Logback, and not of Log4j.");
        }

        var root = Convert(source);
        var appenders = root.Children.Zip(source.Elements()).Where(pair => XmlFile.IsCalled(pair.Second, "appender"));
        Element[] groups =
        [
            Element.Group("Appenders", root.Place, appenders.Select(pair => pair.First)),
            Element.Group("Loggers", root.Place, root.Children.Where(child => child.Is("Root", "Logger"))),
        ];
        root.Children.RemoveAll(child => groups.Any(group => group.Children.Contains(child)));
        root.Children.AddRange(groups);
        if (root["threshold"] is "null")
        {
            root.Values.Remove("threshold");
        }

        return root;
    }

    private Element Convert(XElement source)
    {
        var place = XmlFile.PlaceOf(source, file);
        var kind = source.Name.LocalName switch
        {
            "category" => "Logger",
            "appender-ref" => "AppenderRef",
            var name => XmlFile.Attribute(source, "class")?.Split('.')[^1] ?? name,
        };
        var element = new Element(kind, place);
        foreach (var attribute in XmlFile.PlainAttributes(source).Where(attribute => attribute.Name != "class"))
        {
            element.Values[attribute.Name.LocalName] = lookups.Fill(attribute.Value, place);
        }

        foreach (var child in source.Elements())
        {
            var name = XmlFile.IsCalled(child, "level", "priority") ? "level" : XmlFile.Attribute(child, "name");
            var isValue = source.Parent is not null && XmlFile.IsCalled(child, "param", "level", "priority");
            if (isValue && name is not null && XmlFile.Attribute(child, "value") is { } value)
            {
                element.Values[name] = lookups.Fill(JavaProperties.Unescape(value), XmlFile.PlaceOf(child, file));
            }
            else
            {
                element.Children.Add(Convert(child));
            }
        }

        return element;
    }
}
