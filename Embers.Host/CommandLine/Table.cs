using Embers.Text;

namespace Embers.Host;

/// <summary>Prints rows in columns. Rows are measured a batch at a time, so that any number of them costs no memory.</summary>
internal sealed class Table(RunContext run, params string[] headings) : IDisposable
{
    private const int Batch = 200;

    private readonly List<string[]> _rows = [];
    private readonly int[] _widths = new int[headings.Length];

    public long Count { get; private set; }

    public void Add(params string?[] cells)
    {
        if (Count++ == 0)
        {
            _rows.Add(headings);
        }

        _rows.Add(Array.ConvertAll(cells, TerminalText.Safe));
        if (_rows.Count >= Batch)
        {
            Flush();
        }
    }

    public void Flush()
    {
        for (var column = 0; column < _widths.Length && _rows.Count > 0; column++)
        {
            _widths[column] = Math.Max(_widths[column], _rows.Max(row => row[column].Length));
        }

        foreach (var row in _rows)
        {
            run.Out.WriteLine(string.Join("  ", row.Select((cell, column) => cell.PadRight(_widths[column]))).TrimEnd());
        }

        _rows.Clear();
    }

    public void Dispose() => Flush();
}
