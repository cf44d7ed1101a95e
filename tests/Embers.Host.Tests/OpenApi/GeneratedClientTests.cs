using Embers.Testing;
using NJsonSchema.CodeGeneration.CSharp;
using NSwag;
using NSwag.CodeGeneration.CSharp;

namespace Embers.Host.Tests;

public sealed class GeneratedClientTests(TestServer server) : IClassFixture<TestServer>
{
    [Theory]
    [InlineData(CSharpJsonLibrary.NewtonsoftJson)]
    [InlineData(CSharpJsonLibrary.SystemTextJson)]
    public async Task A_client_from_NSwag_queues_a_question_answers_it_and_reads_the_outcome(CSharpJsonLibrary library)
    {
        var document = await OpenApiDocument.FromJsonAsync((await server.AskAsync("GET openapi/v1.json")).Text);
        var settings = new CSharpClientGeneratorSettings
        {
            GenerateOptionalParameters = true,
            CSharpGeneratorSettings = { Namespace = "Generated", JsonLibrary = library },
        };
        using var folder = new Scratch();
        folder.Write("Client.cs", new CSharpClientGenerator(document, settings).GenerateFile());
        File.Copy(Repo.File("tests/GeneratedClient/Program.cs"), folder["Program.cs"]);
        folder.Write("game.csproj", $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <ImplicitUsings>enable</ImplicitUsings>
                <RunAnalyzers>false</RunAnalyzers>
                <UseAppHost>false</UseAppHost>
              </PropertyGroup>
              <ItemGroup><Reference Include="{Path.Combine(AppContext.BaseDirectory, "Newtonsoft.Json.dll")}" /></ItemGroup>
            </Project>
            """);

        (await EmbersProcess.RunDotnetAsync(folder.Path, ["build", "-v", "quiet", "-o", "out", "--disable-build-servers"]))
            .Succeeded();
        var played = await EmbersProcess.RunDotnetAsync(folder.Path, ["out/game.dll", $"{server.Url}", server.Key, $"{library}"]);

        Assert.Equal(
            ["Showing: Alice, 12 gold? Yes No", "Answered: yes", "200 200 200 400Invalid", "Bye", "NotFound"],
            played.Succeeded().Lines);
    }
}
