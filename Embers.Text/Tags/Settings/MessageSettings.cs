using System.Numerics;

namespace Embers.Text;

// Each member is declared in this folder beside its tag, its limits and its NBT.

/// <summary>What applies to a message as a whole. Distances are in logical pixels.</summary>
public sealed partial record MessageSettings
{
    /// <summary>The settings of a message that gives none.</summary>
    public static MessageSettings Default { get; } = new();

    /// <summary>These settings, with a role's for each one that they do not give.</summary>
    internal MessageSettings Over(MessageSettings role)
    {
        foreach (var tag in TagNames.Settings)
        {
            role = tag.Follow(role, Default, this);
        }

        return role;
    }

    /// <summary>
    /// A setting that is given its default value matters only against a role's. Without a role it counts as not given, so that
    /// <c>[scale 1]</c> changes nothing in the message's NBT.
    /// </summary>
    internal MessageSettings Canonical()
    {
        var hasDefault = GivenAnchor == Anchor.TopCenter || GivenScale == 1 || GivenOffset == Vector2.Zero
            || GivenFade == default(Fade) || GivenShadow == true;
        return !hasDefault || EffectiveRole is not null ? this : this with
        {
            GivenAnchor = Anchor == Anchor.TopCenter ? null : GivenAnchor,
            GivenScale = Scale == 1 ? null : GivenScale,
            GivenOffset = GivenOffset == Vector2.Zero ? null : GivenOffset,
            GivenFade = Fade == default ? null : GivenFade,
            GivenShadow = Shadow ? null : GivenShadow,
        };
    }
}
