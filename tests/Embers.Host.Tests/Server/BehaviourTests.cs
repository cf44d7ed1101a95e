using Embers.Actors;
using Embers.Testing;

namespace Embers.Host.Tests;

public sealed class EmbeddedBehaviourTests(EmbeddedBehaviourTests.Embedded embedded)
    : BehaviourSuite,
        IClassFixture<EmbeddedBehaviourTests.Embedded>
{
    protected override IEmbers Sender => embedded.Engine;

    protected override IEmbers Watcher => embedded.Engine;

    public sealed class Embedded : IDisposable
    {
        private readonly Scratch _folder = new();

        public Embedded() => Engine = EmbersEngine.Start(new EmbersOptions { DataDirectory = _folder.Path });

        public EmbersEngine Engine { get; }

        public void Dispose()
        {
            Engine.Dispose();
            _folder.Dispose();
        }
    }
}

public sealed class HttpBehaviourTests(TestServer server) : BehaviourSuite, IClassFixture<TestServer>
{
    protected override IEmbers Sender => server.Embers;

    protected override IEmbers Watcher => server.Embers;
}
