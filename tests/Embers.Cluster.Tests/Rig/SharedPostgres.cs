using Embers.Testing;

namespace Embers.Cluster.Tests;

/// <summary>One PostgreSQL for the test classes that name this collection, each test in a database of its own.</summary>
[CollectionDefinition(Name)]
public sealed class SharedPostgres : ICollectionFixture<PostgresServer>
{
    public const string Name = "PostgreSQL";
}
