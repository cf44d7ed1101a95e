using Embers.Text;

namespace Embers.Actors;

/// <summary>A message that an audience's actor takes in turn: a command, a read, or one of the engine's own.</summary>
internal interface IRequest
{
    Audience To { get; }
}
