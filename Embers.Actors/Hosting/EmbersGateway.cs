namespace Embers.Actors;

/// <summary>
/// The key, in Akka.Hosting's registry, of the actor that takes a <see cref="Command"/> or a <see cref="GetScreen"/>.
/// </summary>
public sealed class EmbersGateway
{
    private EmbersGateway()
    {
    }
}
