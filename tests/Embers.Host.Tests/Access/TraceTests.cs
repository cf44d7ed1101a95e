using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using Embers.Testing;
using Google.Protobuf;

namespace Embers.Host.Tests;

public sealed class TraceTests
{
    [Fact]
    public async Task A_games_trace_reaches_the_write_and_is_exported_by_otlp()
    {
        using var collector = new HttpListener { Prefixes = { $"http://127.0.0.1:{FreePort.Next()}/" } };
        collector.Start();
        var spans = new ConcurrentBag<Span>();
        _ = CollectAsync(collector, spans);
        await using var server = new ServerProcess
        {
            Variables =
            {
                ["OTEL_EXPORTER_OTLP_ENDPOINT"] = collector.Prefixes.Single(),
                ["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf",

                // An empty variable counts as unset.
                ["OTEL_EXPORTER_OTLP_TRACES_PROTOCOL"] = "",
                ["OTEL_BSP_SCHEDULE_DELAY"] = "50",
                ["no_proxy"] = "127.0.0.1",
            },
        };
        await server.InitializeAsync();

        using var quest = new Activity("quest") { ActivityTraceFlags = ActivityTraceFlags.Recorded }.Start();
        await server.SendAsync("alice", "By the client");
        (await server.AskAsync("POST v1/players/bob/channels/talk/steps", """{"steps":[[{"markup":"By a request"}]]}""")).Is(201);

        List<string> Paths() => [.. spans.Where(span => span.Trace == quest.TraceId.ToHexString()).Select(PathTo)];
        string PathTo(Span span) =>
            spans.FirstOrDefault(other => other.Id == span.Parent) is { } parent ? $"{PathTo(parent)} > {span.Name}" : span.Name;
        await Wait.Until(() => Paths().Exists(path => path.EndsWith("OpenMessage > write", StringComparison.Ordinal)));
        await Wait.Until(() => Paths().Contains("POST /v1/players/{id}/channels/{name}/steps > EnqueueSteps > write"));
    }

    private static async Task CollectAsync(HttpListener collector, ConcurrentBag<Span> spans)
    {
        while (true)
        {
            var exchange = await collector.GetContextAsync();
            var body = await ByteString.FromStreamAsync(exchange.Request.InputStream);
            exchange.Response.Close();

            // The field numbers are those of OTLP's trace.proto.
            foreach (var span in Fields(body, 1).SelectMany(each => Fields(each, 2)).SelectMany(each => Fields(each, 2)))
            {
                string Hex(int field) => Convert.ToHexStringLower(Fields(span, field).FirstOrDefault(ByteString.Empty).Span);
                spans.Add(new Span(Hex(1), Hex(2), Hex(4), Fields(span, 5).Single().ToStringUtf8()));
            }
        }
    }

    private static IEnumerable<ByteString> Fields(ByteString message, int number)
    {
        using var input = message.CreateCodedInput();
        while (input.ReadTag() is not 0 and var tag)
        {
            if (WireFormat.GetTagFieldNumber(tag) == number)
            {
                yield return input.ReadBytes();
            }
            else
            {
                input.SkipLastField();
            }
        }
    }

    private sealed record Span(string Trace, string Id, string Parent, string Name);
}
