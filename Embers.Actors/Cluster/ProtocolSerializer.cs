using System.Collections;
using System.Collections.Immutable;
using System.Reflection;
using System.Runtime.Serialization;
using Akka.Actor;
using Embers.Persistence;
using Embers.Text;
using Hyperion;

namespace Embers.Actors;

/// <summary>
/// Hyperion between nodes, for the protocol's types and for no other. It is a serializer of its own, so that a game's own use of
/// Hyperion can neither loosen the list nor be hindered by it. It never touches the journal or a client.
/// </summary>
internal sealed class ProtocolSerializer(ExtendedActorSystem system) : Akka.Serialization.Serializer(system)
{
    public static readonly Type[] Roots =
    [
        typeof(IRequest), typeof(Reply), typeof(BatchReply), typeof(Screen), typeof(Outcome), typeof(ChannelList), typeof(FeedPage),
        typeof(View), typeof(Unwatched), typeof(CheckViewer), typeof(Erased), typeof(Woken), typeof(Parcel), typeof(ShardsHeld),
        typeof(Checkpoint), typeof(LabelCounts),
    ];

    /// <summary>The types that a message may be.</summary>
    public static IReadOnlySet<Type> Messages { get; } = Roots.SelectMany(Kinds).ToHashSet();

    // What already has a compact form of its own travels in that form.
    private static readonly Surrogate[] Surrogates =
    [
        Surrogate.Create<Message, MessageBytes>(
            message => new(message.ToNbt().ToArray()),
            bytes => Message.FromStored(bytes.Nbt)),
        Surrogate.Create<EntityState, StateBytes>(
            state => new(state.Id.ToString(), SnapshotFormat.Encode(state)),
            bytes => SnapshotFormat.Decode(EntityId.Parse(bytes.Id), bytes.Snapshot)),
    ];

    private static readonly Serializer Hyperion = new(SerializerOptions.Default
        .WithPreserveObjectReferences(false)
        .WithSurrogates(Surrogates)
        .WithDisallowUnsafeType(true)
        .WithTypeFilter(new AllowedTypes(Reachable())));

    /// <summary>"EMP" in ASCII.</summary>
    public override int Identifier => 0x454D50;

    public override bool IncludeManifest => false;

    public override byte[] ToBinary(object obj)
    {
        using var bytes = new MemoryStream();
        Hyperion.Serialize(Checked(obj), bytes);
        return bytes.ToArray();
    }

    public override object FromBinary(byte[] bytes, Type type)
    {
        try
        {
            return Checked(Hyperion.Deserialize(new MemoryStream(bytes)));
        }
        catch (Exception e) when (e is not SerializationException)
        {
            // Akka then drops the one message, and keeps the connection.
            throw new SerializationException($"A message from another node is refused: {e.Message}", e);
        }
    }

    private static object Checked(object message) =>
        message is not null && Messages.Contains(message.GetType())
            ? message
            : throw new SerializationException($"{message?.GetType()} is not part of the protocol between nodes.");

    private static IEnumerable<Type> Kinds(Type root) => root.IsAbstract
        ? typeof(IRequest).Assembly.GetTypes().Concat(typeof(Node).Assembly.GetTypes())
            .Where(type => type.IsAssignableTo(root) && !type.IsAbstract)
        : [root];

    /// <summary>The messages and, however deep, the types of their fields.</summary>
    private static HashSet<Type> Reachable()
    {
        HashSet<Type> found = [];
        var next = new Queue<Type>([.. Messages, typeof(MessageBytes), typeof(StateBytes), typeof(AskTerms)]);
        while (next.TryDequeue(out var type))
        {
            if (found.Add(type))
            {
                PartsOf(type).ToList().ForEach(next.Enqueue);
            }
        }

        return found;
    }

    private static IEnumerable<Type> PartsOf(Type type)
    {
        if (type.IsArray)
        {
            return [type.GetElementType()!];
        }

        if (type.IsGenericType && type.GetGenericTypeDefinition() == typeof(ImmutableArray<>))
        {
            return [type.GenericTypeArguments[0].MakeArrayType()];
        }

        if (type.IsGenericType && type.GetGenericTypeDefinition() == typeof(IReadOnlyDictionary<,>))
        {
            var pair = type.GenericTypeArguments;
            return [typeof(Dictionary<,>).MakeGenericType(pair), typeof(DictionaryEntry), .. pair];
        }

        var isOurs = type.Namespace?.StartsWith("Embers.", StringComparison.Ordinal) == true;
        var hasSurrogate = type == typeof(Message) || type == typeof(EntityState);
        return isOurs && !hasSurrogate
            ? type.GetProperties(BindingFlags.Instance | BindingFlags.Public).Select(property => property.PropertyType)
            : type.GenericTypeArguments;
    }

    // Hyperion spells a type in one way as it writes and in another as it reads, and its own filter knows only the second.
    private sealed class AllowedTypes(IEnumerable<Type> types) : ITypeFilter
    {
        private readonly HashSet<string?> _names =
        [
            .. types.Select(type => type.AssemblyQualifiedName),
            .. types.Aggregate(TypeFilterBuilder.Create(), (filter, type) => filter.Include(type)).Build().FilteredTypes,
        ];

        public bool IsAllowed(string typeName) => _names.Contains(typeName);
    }

    private sealed record MessageBytes(byte[] Nbt);

    private sealed record StateBytes(string Id, byte[] Snapshot);
}
