using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Embers.Text;

namespace Embers.Ops;

/// <summary>Reads JSON as people write it, with comments and trailing commas.</summary>
internal sealed partial class JsonSettings(string file, byte[] bytes)
{
    private int _line = 1;
    private int _counted;

    public static Setting Read(string file) => Parse(TextFile.Read(file), file);

    public static Setting Parse(string json, string file)
    {
        var text = WithoutComments(json);
        if (string.IsNullOrWhiteSpace(text))
        {
            throw new Place(file, 1).Failure("The file is empty.");
        }

        var bytes = Encoding.UTF8.GetBytes(text);
        var settings = new JsonSettings(file, bytes);
        var reader = new Utf8JsonReader(bytes, new JsonReaderOptions { AllowTrailingCommas = true });
        try
        {
            reader.Read();
            var root = settings.ReadValue(ref reader, "");
            reader.Read();
            return root;
        }
        catch (JsonException e)
        {
            throw new ProblemException(Describe(e, file));
        }
        catch (InvalidOperationException e)
        {
            throw new Place(file, settings._line).Failure($"This is not valid JSON: {e.Message}");
        }
    }

    public static FileProblem Describe(JsonException failure, string file) =>
        new Place(file, (int)(failure.LineNumber ?? 0) + 1).Error(
            $"This is not valid JSON: {failure.Message.Split(" LineNumber:")[0]}");

    // The reader's own skipping knows no # comments, and none between a key and its colon.
    public static string WithoutComments(string text) =>
        StringsThenComment()
            .Replace(text, match => match.Groups["kept"].Value + new string('\n', match.Groups["comment"].ValueSpan.Count('\n')));

    [GeneratedRegex("""\G(?<kept>(?>(?:[^"/#]+|"(?>(?:[^"\\\n]+|\\.)*)"){0,500}))(?<comment>(?://|#)[^\n]*|/\*[\s\S]*?\*/)?""")]
    private static partial Regex StringsThenComment();

    private Setting ReadValue(ref Utf8JsonReader reader, string name)
    {
        _line += bytes.AsSpan(_counted..(int)reader.TokenStartIndex).Count((byte)'\n');
        _counted = (int)reader.TokenStartIndex;
        var place = new Place(file, _line);
        switch (reader.TokenType)
        {
            case JsonTokenType.StartObject:
                var members = Setting.NewMembers();
                while (reader.Read() && reader.TokenType != JsonTokenType.EndObject)
                {
                    var key = reader.GetString()!.Trim();
                    reader.Read();
                    members[key] = ReadValue(ref reader, key);
                }

                return new(name, place, members);
            case JsonTokenType.StartArray:
                List<Setting> items = [];
                while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
                {
                    items.Add(ReadValue(ref reader, name));
                }

                return new(name, place, items);
            case JsonTokenType.String or JsonTokenType.Null:
                return new(name, place, reader.GetString());
            default:
                return new(name, place, Encoding.UTF8.GetString(reader.ValueSpan));
        }
    }
}
