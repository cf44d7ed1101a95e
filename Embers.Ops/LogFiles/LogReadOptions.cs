using System.Text;

namespace Embers.Ops;

/// <summary>What a log does not say about itself, and whom to tell when that has to be guessed.</summary>
internal sealed record LogReadOptions
{
    /// <summary>The log's encoding, unless it has a byte-order mark. With none it is UTF-8, or else Windows-1252.</summary>
    public Encoding? Encoding { get; init; }

    /// <summary>The day of the first entry, for a layout that gives only the time. With none it is today.</summary>
    public DateOnly? FirstDay { get; init; }

    /// <summary>What the log is called in a report.</summary>
    public string Name { get; init; } = "the log";

    /// <summary>Told once of each kind of guess.</summary>
    public Action<FileProblem> Report { get; init; } = _ => { };
}
