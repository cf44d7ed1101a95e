using System.Security.Cryptography;

namespace Embers.Actors;

/// <summary>Ids that no one else will choose, in letters that are hard to misread.</summary>
internal static class RandomIds
{
    private const string Letters = "0123456789abcdefghjkmnpqrstvwxyz";

    // One call to the system's generator costs as much as a thousand bytes from it.
    [ThreadStatic]
    private static byte[]? t_pool;

    [ThreadStatic]
    private static int t_left;

    /// <summary>60 bits, which need only differ from the ids that one audience is showing.</summary>
    public static string MessageId() => Next(12);

    /// <summary>100 bits.</summary>
    public static string Key() => Next(20);

    private static string Next(int length)
    {
        if (t_left < length)
        {
            RandomNumberGenerator.Fill(t_pool ??= new byte[1024]);
            t_left = t_pool.Length;
        }

        t_left -= length;
        return string.Create(length, t_pool.AsSpan(t_left, length), static (id, random) =>
        {
            for (var i = 0; i < id.Length; i++)
            {
                id[i] = Letters[random[i] % Letters.Length];
            }
        });
    }
}
