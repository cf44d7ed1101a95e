// What scripts/fuzz runs: Embers.Fuzz TARGET under AFL++, or Embers.Fuzz TARGET FILE... to run some inputs again.
// A parser may refuse its input with an EmbersException. Any other exception is a find.
using System.Text;
using Embers.Fuzz;
using Embers.Host;
using Embers.Ops;
using Embers.Persistence;
using Embers.Text;

Action<byte[]> target = args[0] switch
{
    "markup" => bytes =>
        Use(Message.FromMarkup(Text(bytes), null, new MarkupOptions { AmpersandCodes = true }, ("x", "<b>,'"), ("t:lang", "k"))),
    "queue" => bytes => QueueDefinition.Parse(Text(bytes)),
    "script" => bytes =>
        new ScriptParser(bytes.Length % 2 == 0, "alice", MarkupOptions.Default, [("x", "1")]).Parse(
            TextFile.Decode(bytes, "script")),
    "nbt" => bytes => Use(Message.FromNbt(bytes)),
    "packets" => Packets,
    "batch" => Embers.Fuzz.BatchTarget.Run,
    "component" => bytes => TextComponent.ToMarkup(Text(bytes), _ => { }),
    "pack" => PackTarget.Run,
    "translation" => TranslationTarget.Run,
    "input" => Input,
    "descriptor" => Descriptor,
    "search" => Search,
    "log" => OperatorTargets.Log,
    "log4j" => OperatorTargets.Log4j,
    "layout" => OperatorTargets.Layout,
    "datapack" => OperatorTargets.DataPack,
    "settings" => OperatorTargets.Settings,
    "hocon" => OperatorTargets.Hocon,
    "cursor" => bytes => Embers.Persistence.TailCursor.Parse(Text(bytes)),
    _ => throw new ArgumentException($"There is no target {args[0]}."),
};

if (args.Length == 1)
{
    SharpFuzz.Fuzzer.OutOfProcess.Run(input =>
    {
        using var bytes = new MemoryStream();
        input.CopyTo(bytes);
        Try(bytes.ToArray());
    });
}

foreach (var file in args[1..])
{
    Console.WriteLine($"{Path.GetFileName(file)}: {Try(File.ReadAllBytes(file))}");
}

string Try(byte[] bytes)
{
    try
    {
        target(bytes);
        return "read";
    }
    catch (EmbersException e)
    {
        return e.Message;
    }
}

static string Text(byte[] bytes) => Encoding.UTF8.GetString(bytes);

static void Require(bool holds, string what) => _ = holds ? 0 : throw new InvalidOperationException(what);

static void Search(byte[] bytes)
{
    var text = Text(bytes);
    var phrase = new Phrase(text);
    Require(phrase.Joined.AsSpan().IndexOfAny("\"'\\\0") < 0, "A word could break out of its quotes.");
    Require(phrase.Joined.Length == 0 || phrase.IsIn(text), "A text does not find itself.");
}

static void Use(Message message)
{
    var again = Message.FromNbt(message.ToNbt());
    Require(
        again.Spans.SequenceEqual(message.Spans) && again.Settings == message.Settings,
        "The message changes on its way through NBT.");
    new EffectChain(message.Spans, "id", GlyphSource.Unshaped(message.Spans), new(EffectRegistry.Shared)).Run(new(0.7, 0.7));

    (string, string)[] changed = [.. message.Arguments.Select(argument => (argument.Name, "7"))];
    Require(
        again.ChangeArguments(changed, out _, out _).Spans.SequenceEqual(message.ChangeArguments(changed, out _, out _).Spans),
        "Changing the arguments depends on more than the NBT.");
}

static void Input(byte[] bytes)
{
    for (var packet = new PacketReader(bytes); packet.MoveNext();)
    {
        using var writer = new PacketWriter();
        InputCodec.Read(packet)?.WriteTo(writer);
    }
}

static void Packets(byte[] bytes)
{
    if (bytes is [var first, ..] && first % 2 == 0)
    {
        PacketCodec.ReadScreen("alice", bytes.AsMemory(1));
    }
    else
    {
        PacketCodec.Write([.. PacketCodec.Read(bytes.AsMemory(Math.Min(1, bytes.Length)))]);
    }
}

// The rest of a method rule that we parse is its pattern.
static void Descriptor(byte[] bytes)
{
    Require(
        Descriptors.Normalize(Text(bytes)) is not { } normal || Descriptors.Normalize(normal) == normal,
        "A descriptor has no one form.");
    JavaPattern.Parse(Text(bytes), whole: true, default, _ => { });
}
