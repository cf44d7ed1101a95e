using Embers.Text;

namespace Embers.Actors;

/// <summary>For a game that carries a player's input to the engine itself.</summary>
public static class InputCommands
{
    /// <summary>The <see cref="AnswerMessage"/> or <see cref="CompleteReveal"/> that a player's input stands for.</summary>
    public static Command ToCommand(this MessageInput input, string player)
    {
        ArgumentNullException.ThrowIfNull(input);
        if (input is AnswerInput answer)
        {
            return new AnswerMessage(player, input.Id, answer.Choice)
            {
                Group = input.Group,
                Channel = input.Channel,
                Opening = input.Opening,
                Text = answer.Text,
            };
        }

        return new CompleteReveal(player, input.Id) { Group = input.Group, Channel = input.Channel, Opening = input.Opening };
    }
}
