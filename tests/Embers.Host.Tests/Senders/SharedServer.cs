namespace Embers.Host.Tests;

/// <summary>One server for the test classes that name this collection. Each test has players of its own.</summary>
[CollectionDefinition(Name)]
public sealed class SharedServer : ICollectionFixture<TestServer>
{
    public const string Name = "senders";
}
