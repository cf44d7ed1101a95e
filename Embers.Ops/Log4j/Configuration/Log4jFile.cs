using System.Text;
using System.Text.RegularExpressions;
using Embers.Text;

namespace Embers.Ops;

/// <summary>
/// A Log4j file of any form, as the elements that <c>log4j2.xml</c> would have. Its content says which form it is.
/// </summary>
internal sealed partial record Log4jFile(Element Root, bool IsVersion1)
{
    /// <summary>The names under which Log4j looks for a file, in its order, except that <c>log4j2.xml</c> is first.</summary>
    public static readonly string[] Names =
        ["log4j2.xml", "log4j2.properties", "log4j2.json", "log4j2.jsn", "log4j.properties", "log4j.xml"];

    /// <summary>
    /// XML may declare its encoding, and Java reads a properties file as Latin-1. A file in UTF-8 is read as such.
    /// </summary>
    public static string Decode(byte[] bytes, string file)
    {
        var start = Encoding.Latin1.GetString(bytes.AsSpan(0, Math.Min(bytes.Length, 200))).TrimStart();
        var legacy = start switch
        {
            ['<', ..] => DeclaredEncoding().Match(start) is { Success: true } name ? Encodings.Find(name.Groups[1].Value) : null,
            ['{', ..] => null,
            _ => Encodings.Western,
        };
        return TextFile.Decode(bytes, file, legacy is UTF8Encoding ? null : legacy);
    }

    public static Log4jFile Parse(string text, string file, Surroundings surroundings, Action<FileProblem> report)
    {
        Lookups LookupsOf(bool isVersion1) => new(surroundings, isVersion1, report);
        var extension = Path.GetExtension(file).ToUpperInvariant();
        if (extension is ".YAML" or ".YML")
        {
            throw new Place(file, 0).Failure("The YAML form is not read. Write it as XML, JSON or properties.");
        }

        if (text.AsSpan().TrimStart().StartsWith('<'))
        {
            var xml = XmlFile.Load(text, file);
            return Log4j1Xml.Fits(xml)
                ? new(new Log4j1Xml(file, LookupsOf(true)).Read(xml), true)
                : new(new XmlFile(file, LookupsOf(false)).Read(xml), false);
        }

        if (text.AsSpan().TrimStart().StartsWith('{') || extension is ".JSON" or ".JSN")
        {
            return new(new JsonFile(LookupsOf(false)).Read(JsonSettings.Parse(text, file)), false);
        }

        var keys = JavaProperties.Read(text, file);
        return Log4j2Properties.Fits(keys.Keys)
            ? new(new Log4j2Properties(file, LookupsOf(false), report).Read(keys), false)
            : new(new Log4j1Properties(file, keys, LookupsOf(true), report).Read(), true);
    }

    [GeneratedRegex("""^<\?xml[^>]*\sencoding\s*=\s*["']([^"']+)""")]
    private static partial Regex DeclaredEncoding();
}
