using System.Runtime.InteropServices;

namespace Embers.AspNetCore;

/// <summary>
/// The functions of HarfBuzz's subsetter, which HarfBuzzSharp's native library has and its C# binding does not.
/// </summary>
internal static partial class HarfBuzzSubset
{
    public const uint NoHinting = 0x1;
    public const uint RetainGlyphIds = 0x2;
    public const uint Desubroutinize = 0x4;
    public const uint KeepMissingGlyphOutline = 0x40;

    public const int TablesToCopy = 2;
    public const int TablesToDrop = 3;

    private const string Library = "libHarfBuzzSharp";

    [LibraryImport(Library, EntryPoint = "hb_subset_input_create_or_fail")]
    public static partial nint CreateInput();

    [LibraryImport(Library, EntryPoint = "hb_subset_input_destroy")]
    public static partial void DestroyInput(nint input);

    [LibraryImport(Library, EntryPoint = "hb_subset_input_unicode_set")]
    public static partial nint CharactersOf(nint input);

    [LibraryImport(Library, EntryPoint = "hb_subset_input_set")]
    public static partial nint SetOf(nint input, int which);

    [LibraryImport(Library, EntryPoint = "hb_subset_input_set_flags")]
    public static partial void SetFlags(nint input, uint flags);

    [LibraryImport(Library, EntryPoint = "hb_subset_plan_create_or_fail")]
    public static partial nint CreatePlan(nint face, nint input);

    [LibraryImport(Library, EntryPoint = "hb_subset_plan_destroy")]
    public static partial void DestroyPlan(nint plan);

    [LibraryImport(Library, EntryPoint = "hb_subset_plan_execute_or_fail")]
    public static partial nint Execute(nint plan);

    [LibraryImport(Library, EntryPoint = "hb_subset_plan_new_to_old_glyph_mapping")]
    public static partial nint OriginalGlyphsOf(nint plan);

    [LibraryImport(Library, EntryPoint = "hb_map_get")]
    public static partial uint Get(nint map, uint key);

    [LibraryImport(Library, EntryPoint = "hb_set_create")]
    public static partial nint CreateSet();

    [LibraryImport(Library, EntryPoint = "hb_set_destroy")]
    public static partial void DestroySet(nint set);

    [LibraryImport(Library, EntryPoint = "hb_set_add")]
    public static partial void Add(nint set, uint member);

    [LibraryImport(Library, EntryPoint = "hb_set_del")]
    public static partial void Remove(nint set, uint member);

    [LibraryImport(Library, EntryPoint = "hb_set_next")]
    public static partial int Next(nint set, ref uint member);

    [LibraryImport(Library, EntryPoint = "hb_face_collect_unicodes")]
    public static partial void CollectCharacters(nint face, nint set);

    [LibraryImport(Library, EntryPoint = "hb_face_reference_blob")]
    public static partial nint BlobOf(nint face);

    [LibraryImport(Library, EntryPoint = "hb_face_destroy")]
    public static partial void DestroyFace(nint face);

    [LibraryImport(Library, EntryPoint = "hb_blob_get_data")]
    public static partial nint DataOf(nint blob, out uint length);

    [LibraryImport(Library, EntryPoint = "hb_blob_destroy")]
    public static partial void DestroyBlob(nint blob);
}
