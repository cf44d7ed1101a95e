using Embers.Text;

namespace Embers.Ops;

/// <summary>Where a rewritten pack goes. Nothing written through it can land in the input, not even by way of a link.</summary>
internal sealed class OutputFolder
{
    private readonly string _folder;
    private readonly string _input;

    public OutputFolder(string folder, string input)
    {
        _folder = folder;
        _input = RealPath.Of(input);
        if (RealPath.IsWithin(RealPath.Of(folder), _input)
            || (Directory.Exists(input) && RealPath.IsWithin(_input, RealPath.Of(folder))))
        {
            throw new EmbersException(
                $"The output {folder} overlaps the input {input}, which is never written to. Choose another folder.");
        }
    }

    /// <summary>Runs before anything is written.</summary>
    public void Check(IReadOnlyCollection<string> paths, Action<FileProblem> report)
    {
        var targets = paths.Select(path => Path.GetFullPath(Path.Combine(_folder, path))).ToHashSet();
        if (targets.FirstOrDefault(target => RealPath.IsWithin(RealPath.Of(target), _input)) is { } linked)
        {
            throw new EmbersException($"{linked} leads into the input, which is never written to. Choose another output folder.");
        }

        var present = Directory.Exists(_folder) ? Directory.GetFiles(_folder, "*", SearchOption.AllDirectories) : [];
        if (present.Where(path => !targets.Contains(Path.GetFullPath(path))).ToList() is [var stray, ..] strays)
        {
            var warning = $"{strays.Count} file(s) here are no part of the result and stay, such as {stray}.";
            report(new Place(_folder, 0).Warning(warning));
        }
    }

    public void Write(string path, Func<Stream> open)
    {
        using var content = open();
        WholeFile.Write(Path.Combine(_folder, path), content.CopyTo, makeFolder: true);
    }
}
