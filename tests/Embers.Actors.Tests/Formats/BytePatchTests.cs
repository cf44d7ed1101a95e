using Embers.Persistence;
using Embers.Text;

namespace Embers.Actors.Tests;

public sealed class BytePatchTests
{
    [Fact]
    public void A_patch_turns_any_bytes_into_any_others()
    {
        var random = new Random(1);
        for (var round = 0; round < 5000; round++)
        {
            var before = random.GetItems<byte>([0, 1, 2, 3], random.Next(1500));
            var after = before.ToList();
            for (var edits = random.Next(5); edits > 0; edits--)
            {
                var at = random.Next(after.Count + 1);
                after.RemoveRange(at, Math.Min(after.Count - at, random.Next(round % 2 == 0 ? 3 : 900)));
                after.InsertRange(at, random.GetItems<byte>([2, 3, 4], random.Next(round % 3 == 0 ? 3 : 900)));
            }

            Assert.Equal(after, BytePatch.Apply(BytePatch.Between(before, [.. after]), before));
        }
    }

    [Fact]
    public void A_patch_that_is_damaged_or_is_for_other_bytes_gives_nothing_and_does_not_throw()
    {
        var patch = BytePatch.Between("the old text, which is long"u8, "the new text, which is longer"u8);

        Assert.Null(BytePatch.Apply(patch, "another text, which is long"u8));
        Assert.Null(BytePatch.Apply(patch[..^1], "the old text, which is long"u8));
        Assert.Null(BytePatch.Apply([.. patch[..2], 255, 255, 255, 255, 15], "the old text, which is long"u8));
    }

    [Fact]
    public void The_fold_takes_a_change_of_arguments_from_its_patch_and_not_from_the_parser()
    {
        var sent = Message.FromMarkup("{hp} left", null, ("hp", "9"));
        var asParsedThen = Message.FromMarkup("what an older parser made of it");
        var changed = new ArgumentsChanged("hud", [("hp", "8")])
        {
            Patch = BytePatch.Between(sent.ToNbt().Span, asParsedThen.ToNbt().Span),
        };

        var state = new EntityState(new(Given.Alice)).Apply(new MessageOpened("hud", sent, null));

        Assert.Equal(asParsedThen, state.Apply(EventFormat.Decode(EventFormat.Encode(changed))).Find("hud").OnScreen.Message);
        Assert.Equal("8 left", state.Apply(changed with { Patch = null }).Find("hud").OnScreen.Text);
    }
}
