namespace Embers.Actors;

/// <summary>Whoever waits for an entity's answer. It is given one, on any thread.</summary>
internal interface IAnswerTaker
{
    void Take(object answer);
}
