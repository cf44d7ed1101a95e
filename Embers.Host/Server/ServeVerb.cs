using System.CommandLine;
using System.Diagnostics;
using System.Net.Sockets;
using System.Security.Cryptography;
using Embers.Actors;
using Embers.Persistence;
using Embers.Text;

namespace Embers.Host;

/// <summary><c>embers serve</c>.</summary>
internal static class ServeVerb
{
    private static readonly TimeSpan WaitForFolder = TimeSpan.FromSeconds(5);

    public static Verb Create()
    {
        var listen = new Option<string>("--listen")
        {
            HelpName = "URL",
            Description = "Where to listen. [default: http://127.0.0.1:5080]",
        };
        var postgres = LogOptions.PostgresOption();
        var verb = new Verb("serve", "Run the server: HTTP for game servers, a WebSocket for viewers, and the web console.")
        {
            RunsUntilStopped = true,
        };
        verb.Add(listen);
        verb.Add(postgres);
        var cluster = new ClusterWiring();
        cluster.AddTo(verb);
        return verb.Runs(run => ServeAsync(run, run.Get(listen), LogOptions.Postgres(run, postgres), cluster.Options(run)));
    }

    private static async Task<int> ServeAsync(RunContext run, string? listen, string? postgres, ClusterOptions? cluster)
    {
        if (run.Server is not null)
        {
            throw new UsageException("--server names a server to use. To say where this one listens, give --listen.");
        }

        // Disposing it stops the engine, which by then has answered every request that was accepted.
        await using var app = EmbersServer.Build(run, listen, postgres, cluster);

        using var reloading = run.Assets?.Watch();

        // The server reads its settings and listens to the engine's meters before the engine starts.
        app.Services.GetRequiredService<ServerApp>();
        await StartEngineAsync(app, run);
        app.MapRoutes();

        // A node that the others have removed can never rejoin as it is. It ends, so that whatever started it can start it
        // afresh.
        var system = app.Services.GetRequiredService<EmbersEngine>().System;
        _ = system.WhenTerminated.ContinueWith(_ => app.Lifetime.StopApplication(), TaskScheduler.Default);
        var lost = app.Services.GetRequiredService<EmbersEngine>().Log.Database.Roster?.Lost;
        _ = lost?.ContinueWith(_ => app.Lifetime.StopApplication(), TaskScheduler.Default);
        await ListenAsync(app, run.Stopping);
        using (RunningServer.Announce(run.DataDirectory, Listening.LocalUrl(app.Urls), EventLogPlace.Describe(postgres)))
        {
            Greet(app, run);
            using var stop = run.Stopping.Register(app.Lifetime.StopApplication);
            await Task.Delay(Timeout.Infinite, app.Lifetime.ApplicationStopping)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        await app.StopAsync(CancellationToken.None);
        if (lost is { IsCompleted: true })
        {
            throw new EmbersException($"This server has lost its database, and has stopped. {await lost}");
        }

        return run.Stopping.IsCancellationRequested
            ? ExitCode.Done
            : throw new EmbersException(
                cluster is null
                    ? "The server has stopped; its log says why."
                    : "This node was removed from its cluster. Start it again to rejoin.");
    }

    /// <summary>A command such as <c>send</c> holds the data folder for a moment, and is waited for.</summary>
    private static async Task StartEngineAsync(WebApplication app, RunContext run)
    {
        for (var waited = Stopwatch.StartNew(); ; await Task.Delay(50, run.Stopping))
        {
            try
            {
                app.Services.GetRequiredService<EmbersEngine>();
                return;
            }
            catch (DataFolderInUseException e) when (RunningServer.Find(run.DataDirectory) is { } other)
            {
                throw new EmbersException(
                    $"{e.Message.TrimEnd('.')}: the server at {other.GetLeftPart(UriPartial.Authority)}.",
                    e);
            }
            catch (DataFolderInUseException) when (waited.Elapsed < WaitForFolder)
            {
                // Tried again.
            }
        }
    }

    private static async Task ListenAsync(WebApplication app, CancellationToken stopping)
    {
        try
        {
            await app.StartAsync(stopping);
        }
        catch (InvalidOperationException e) when (e.Message.Contains("No server certificate", StringComparison.Ordinal))
        {
            throw new EmbersException(
                "HTTPS needs a certificate. Set Kestrel__Certificates__Default__Path and its __KeyPath or __Password.",
                e);
        }
        catch (Exception e) when (e is SocketException or IOException or InvalidOperationException or CryptographicException)
        {
            throw new EmbersException($"The server cannot listen: {e.Message}", e);
        }
    }

    private static void Greet(WebApplication app, RunContext run)
    {
        if (run.Key is null)
        {
            run.Note($"The key is in {ServerKey.PathIn(run.DataDirectory)}; the web console, at the address below, asks for it.");
        }

        if (app.Services.GetRequiredService<ServerKey>().Value.Length < ServerKey.AdvisedLength)
        {
            run.Warn($"The key is shorter than {ServerKey.AdvisedLength} characters, so it could be guessed.");
        }

        foreach (var url in app.Urls)
        {
            if (new Uri(url) is { Scheme: "http", IsLoopback: false })
            {
                run.Warn($"{url} is open to the network without TLS, so the key and the tokens travel in the clear.");
            }

            run.Print($"Embers is listening on {url}");
        }
    }
}
