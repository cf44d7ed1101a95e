using Embers.Actors;
using Embers.Text;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace Embers.Host;

/// <summary>Exports traces by OTLP, if OpenTelemetry's usual variables ask for that.</summary>
internal static class Tracing
{
    private const string Otlp = "OTEL_EXPORTER_OTLP_";

    // Probes are noise, and a viewer's socket would be one span that lasts for hours.
    private static readonly string[] Untraced = ["/healthz", "/readyz", "/metrics", "/v1/view"];

    public static void AddTracing(this WebApplicationBuilder builder)
    {
        var variables = new ConfigurationBuilder().AddEnvironmentVariables().Build();
        var endpoint = Endpoint(variables, $"{Otlp}TRACES_ENDPOINT");
        var isWanted = variables["OTEL_TRACES_EXPORTER"] is { Length: > 0 } exporters
            ? exporters.Contains("otlp", StringComparison.OrdinalIgnoreCase)
            : (endpoint ?? Endpoint(variables, $"{Otlp}ENDPOINT")) is not null;
        if (!isWanted)
        {
            return;
        }

        // The exporter of one signal reads only the variables that all signals share.
        builder.Configuration.AddInMemoryCollection(
            variables.AsEnumerable().Where(variable => variable.Key.StartsWith("OTEL_", StringComparison.Ordinal)));
        foreach (var name in new[] { "PROTOCOL", "HEADERS", "TIMEOUT" })
        {
            builder.Configuration[Otlp + name] = variables[$"{Otlp}TRACES_{name}"] is { Length: > 0 } own ? own : variables[Otlp + name];
        }

        builder.Services.AddOpenTelemetry().WithTracing(tracing => tracing
            .ConfigureResource(resource => resource.AddService("embers").AddEnvironmentVariableDetector())
            .AddAspNetCoreInstrumentation(requests => requests.Filter = http => !Untraced.Contains(http.Request.Path.Value))
            .AddSource(EngineTraces.SourceName)
            .AddOtlpExporter(exporter =>
            {
                // Once it is set, even to itself, the exporter does not add the path of traces to it.
                if (endpoint is not null)
                {
                    exporter.Endpoint = endpoint;
                }
            }));
    }

    private static Uri? Endpoint(IConfiguration variables, string name) => variables[name] switch
    {
        null or "" => null,
        var text when Uri.TryCreate(text, UriKind.Absolute, out var url) && url.Scheme is "http" or "https" => url,
        _ => throw new EmbersException($"{name} must be a URL such as http://127.0.0.1:4317."),
    };
}
