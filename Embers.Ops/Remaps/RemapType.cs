namespace Embers.Ops;

/// <summary>The kinds of id that can be remapped. The first four are registry types, the rest are reloadable.</summary>
public enum RemapType
{
    /// <summary>A block.</summary>
    Block,

    /// <summary>An item.</summary>
    Item,

    /// <summary>A fluid.</summary>
    Fluid,

    /// <summary>A type of entity.</summary>
    EntityType,

    /// <summary>A tag, written with <c>#</c>, or an id that a tag lists.</summary>
    Tag,

    /// <summary>A recipe, or an id that a recipe uses.</summary>
    Recipe,

    /// <summary>A loot table, or an id that a loot table uses.</summary>
    LootTable,
}
