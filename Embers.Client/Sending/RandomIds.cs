using System.Security.Cryptography;

namespace Embers.Actors;

/// <summary>Ids that no one else will choose, in letters that are hard to misread.</summary>
internal static class RandomIds
{
    private const string Letters = "0123456789abcdefghjkmnpqrstvwxyz";

    // One call to the system's generator costs as much as a thousand bytes from it.
    [ThreadStatic]
    private static byte[]? _pool;

    [ThreadStatic]
    private static int _left;

    /// <summary>60 bits, which need only differ from the ids that one audience is showing.</summary>
    public static string MessageId() => Next(12);

    /// <summary>80 bits, which need only differ from the idempotency keys that one audience has had in its key window.</summary>
    public static string Key() => Next(16);

    /// <summary>The first of a command's sendings. It is positive, and leaves room to count on from.</summary>
    public static long Sending() => SendingFrom(BitConverter.ToUInt64(Take(sizeof(ulong)).Span));

    public static long SendingFrom(ulong bits) => (long)(bits >> 2) + 1;

    private static string Next(int length) => string.Create(length, Take(length), static (id, random) =>
    {
        for (var i = 0; i < id.Length; i++)
        {
            id[i] = Letters[random.Span[i] % Letters.Length];
        }
    });

    private static Memory<byte> Take(int length)
    {
        if (_left < length)
        {
            RandomNumberGenerator.Fill(_pool ??= new byte[1024]);
            _left = _pool.Length;
        }

        _left -= length;
        return _pool.AsMemory(_left, length);
    }
}
