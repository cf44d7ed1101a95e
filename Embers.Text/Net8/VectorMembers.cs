using System.Numerics;
using System.Runtime.Intrinsics;

namespace Embers;

/// <summary>Members of vectors and numbers that .NET 8 lacks. There, the plain forms are the "native" ones.</summary>
internal static class VectorMembers
{
    extension(Vector)
    {
        public static Vector<T> ClampNative<T>(Vector<T> value, Vector<T> min, Vector<T> max) =>
            Vector.Min(Vector.Max(value, min), max);
    }

    extension<T>(Vector<T>)
        where T : struct, INumber<T>
    {
        public static Vector<T> Indices => Counting<T>.Widest;
    }

    extension(float)
    {
        public static float MinNative(float a, float b) => a < b ? a : b;

        public static float MaxNative(float a, float b) => a > b ? a : b;
    }

    extension(double)
    {
        public static T ConvertToInteger<T>(double value)
            where T : IBinaryInteger<T> => T.CreateSaturating(value);
    }

    extension(Vector2)
    {
        public static Vector2 MinNative(Vector2 a, Vector2 b) => Vector2.Min(a, b);

        public static Vector2 MaxNative(Vector2 a, Vector2 b) => Vector2.Max(a, b);

        public static Vector2 Round(Vector2 value) => new(MathF.Round(value.X), MathF.Round(value.Y));

        public static Vector2 Truncate(Vector2 value) => new(MathF.Truncate(value.X), MathF.Truncate(value.Y));
    }

    extension(Vector4 value)
    {
        public static Vector4 ClampNative(Vector4 given, Vector4 min, Vector4 max) => Vector4.Clamp(given, min, max);

        public Vector3 AsVector3() => new(value.X, value.Y, value.Z);
    }

    extension(Vector128)
    {
        public static Vector128<T> MinNative<T>(Vector128<T> a, Vector128<T> b) => Vector128.Min(a, b);

        public static Vector128<T> ClampNative<T>(Vector128<T> value, Vector128<T> min, Vector128<T> max) =>
            Vector128.Min(Vector128.Max(value, min), max);

        public static Vector128<int> ConvertToInt32Native(Vector128<float> values) => Vector128.ConvertToInt32(values);
    }

    extension(Vector128<float>)
    {
        public static Vector128<float> Indices => Vector128.Create(0f, 1, 2, 3);
    }

    extension(Vector256)
    {
        public static Vector256<int> ConvertToInt32Native(Vector256<float> values) => Vector256.ConvertToInt32(values);
    }

    private static class Counting<T>
        where T : struct, INumber<T>
    {
        public static readonly Vector<T> Widest = new([.. Enumerable.Range(0, Vector<T>.Count).Select(T.CreateChecked)], 0);
    }
}
