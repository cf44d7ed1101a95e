using Akka.Actor;
using Akka.Serialization;

namespace Embers.Persistence;

/// <summary>How the journal plugin stores an event: Protocol Buffers under a short, fixed manifest.</summary>
internal sealed class EventSerializer(ExtendedActorSystem system) : SerializerWithStringManifest(system)
{
    public override int Identifier => EncodedEvent.SerializerId;

    public override string Manifest(object o) => EventFormat.Manifest(EventFormat.ToStored((EntityEvent)o));

    public override byte[] ToBinary(object obj) => EventFormat.Encode((EntityEvent)obj);

    public override object FromBinary(byte[] bytes, string manifest) => EventFormat.Decode(bytes);
}
