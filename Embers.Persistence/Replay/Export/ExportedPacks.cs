using Embers.Text;
using Microsoft.Win32.SafeHandles;

namespace Embers.Persistence;

/// <summary>The packs in an export file. It keeps only where each content is.</summary>
internal sealed class ExportedPacks(SafeFileHandle file) : IPackSource
{
    /// <summary>The source of a line that holds a file's content.</summary>
    public const string FileSource = "file";

    /// <summary>The source of a line that holds a version, with the instant from which it was served as its number.</summary>
    public const string ChangeSource = "packs";

    private readonly List<PackChange> _changes = [];
    private readonly Dictionary<string, (long Start, long End)> _places = [];

    public Task<List<PackChange>> ChangesAsync(CancellationToken cancellationToken) => Task.FromResult(_changes);

    public byte[]? Read(string hash) =>
        _places.TryGetValue(hash, out var place) ? ExportLine.Parse(new LineReader(file, place.Start, place.End).Next()).Pack : null;

    /// <exception cref="InvalidDataException">The line is about no file and no instant.</exception>
    public void Add(ExportLine line, long start, long end)
    {
        if (line.Source == FileSource)
        {
            _places[PackEdition.HashOf(line.Pack!)] = (start, end);
        }
        else if (line.Source == ChangeSource && line.Sequence >= 0 && line.Sequence <= DateTimeOffset.MaxValue.ToUnixTimeMilliseconds())
        {
            _changes.Add(new PackChange(ValueFormat.Instant(line.Sequence), System.Text.Encoding.ASCII.GetString(line.Pack!)));
        }
        else
        {
            throw new InvalidDataException("it has been changed or damaged");
        }
    }
}
