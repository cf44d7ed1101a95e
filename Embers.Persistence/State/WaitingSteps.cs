using System.Collections.Immutable;

namespace Embers.Persistence;

/// <summary>A message that has not started, and the place of its step in the queue.</summary>
internal sealed record WaitingMessage(int Index, StepMessage Message);

/// <summary>Finds, changes and removes one message of the steps that have not started.</summary>
internal static class WaitingSteps
{
    public static WaitingMessage? Find(ImmutableList<Step> steps, MessageRef wanted)
    {
        var index = 0;
        foreach (var step in steps)
        {
            foreach (var queued in step.Messages)
            {
                if (wanted.Matches(queued.Id, queued.Origin))
                {
                    return new WaitingMessage(index, queued);
                }
            }

            index++;
        }

        return null;
    }

    public static ImmutableList<Step> Replace(ImmutableList<Step> steps, WaitingMessage old, StepMessage updated)
    {
        var step = steps[old.Index];
        var messages = step.Messages.Replace(old.Message, updated, ReferenceEqualityComparer.Instance);
        return steps.SetItem(old.Index, step with { Messages = messages });
    }

    public static ImmutableList<Step> Remove(ImmutableList<Step> steps, WaitingMessage old)
    {
        var step = steps[old.Index];
        var rest = step.Messages.Remove(old.Message, ReferenceEqualityComparer.Instance);
        return rest.IsEmpty ? RemoveStep(steps, old.Index) : steps.SetItem(old.Index, step with { Messages = rest });
    }

    /// <summary>The instants of a command's first step bind its followers, so they pass on to the next of those.</summary>
    private static ImmutableList<Step> RemoveStep(ImmutableList<Step> steps, int index)
    {
        var step = steps[index];
        steps = steps.RemoveAt(index);
        if (step.Followers > 0)
        {
            var heir = steps[index] with { NotBefore = step.NotBefore, NotAfter = step.NotAfter, Followers = step.Followers - 1 };
            return steps.SetItem(index, heir);
        }

        var leader = index == 0 ? -1 : steps.FindLastIndex(index - 1, earlier => earlier.Followers > 0);
        return leader >= 0 && leader + steps[leader].Followers >= index
            ? steps.SetItem(leader, steps[leader] with { Followers = steps[leader].Followers - 1 })
            : steps;
    }
}
