using System.Buffers.Text;
using System.Security.AccessControl;
using System.Security.Cryptography;
using System.Security.Principal;
using System.Text;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>The key that opens the API. It is a class and not a record, so that printing it prints no secret.</summary>
internal sealed class ServerKey
{
    public const int AdvisedLength = 16;

    private readonly byte[] _hash;

    public ServerKey(string value)
    {
        Value = value.Trim();
        if (Value.Length == 0 || Value.AsSpan().ContainsAnyExceptInRange(' ', '~'))
        {
            throw new EmbersException("The key must be one line of printable ASCII, since it travels in a header.");
        }

        _hash = SHA256.HashData(Encoding.UTF8.GetBytes(Value));
    }

    public string Value { get; }

    public static string PathIn(string dataDirectory) => Path.Combine(dataDirectory, "embers.key");

    /// <summary>The key that is kept in a data folder, if there is one.</summary>
    public static ServerKey? Find(string dataDirectory) =>
        File.Exists(PathIn(dataDirectory)) && TextFile.Read(PathIn(dataDirectory)) is var text && !string.IsNullOrWhiteSpace(text)
            ? new ServerKey(text)
            : null;

    /// <summary>The folder's key. The first call makes it, readable by its owner alone.</summary>
    public static ServerKey FindOrMake(string dataDirectory)
    {
        if (Find(dataDirectory) is { } key)
        {
            return key;
        }

        // It is whole before it has its name, and of two nodes that share a folder the first wins.
        var path = PathIn(Directory.CreateDirectory(dataDirectory).FullName);
        var draft = $"{path}.{Guid.NewGuid():N}";
        try
        {
            using (var file = CreateForOwner(draft))
            {
                file.Write(Encoding.ASCII.GetBytes($"ek_{Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(32))}\n"));
                file.Flush(flushToDisk: true);
            }

            File.Move(draft, path, overwrite: false);
        }
        catch (IOException) when (File.Exists(path))
        {
            // The one that is there is read below.
        }
        finally
        {
            File.Delete(draft);
        }

        return Find(dataDirectory)
            ?? throw new EmbersException($"{path} is empty. Put a key in it, or delete it to get a new one.");
    }

    /// <summary>Compares hashes in constant time, so that neither the key's letters nor its length shows in the timing.</summary>
    public bool Matches(string given)
    {
        Span<byte> hash = stackalloc byte[SHA256.HashSizeInBytes];
        SHA256.HashData(Encoding.UTF8.GetBytes(given), hash);
        return CryptographicOperations.FixedTimeEquals(hash, _hash);
    }

    private static FileStream CreateForOwner(string path)
    {
        if (!OperatingSystem.IsWindows())
        {
            const UnixFileMode Owner = UnixFileMode.UserRead | UnixFileMode.UserWrite;
            var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write, UnixCreateMode = Owner };
            return new FileStream(path, options);
        }

        using var user = WindowsIdentity.GetCurrent();
        var security = new FileSecurity();
        security.SetAccessRuleProtection(isProtected: true, preserveInheritance: false);
        security.AddAccessRule(new FileSystemAccessRule(user.User!, FileSystemRights.FullControl, AccessControlType.Allow));
        return new FileInfo(path).Create(FileMode.CreateNew, FileSystemRights.Write, FileShare.None, 4096, FileOptions.None, security);
    }
}
