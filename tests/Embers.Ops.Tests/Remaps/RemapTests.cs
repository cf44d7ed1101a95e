using Embers.Testing;

namespace Embers.Ops.Tests;

public class RemapTests : Files
{
    [Theory]
    [InlineData("a:x>b:y", "a:x", "b:y")]
    [InlineData("a:x>b:y", "a:z", "a:z")]
    [InlineData("a:x>b:x b:x>c:x", "a:x", "c:x")]
    [InlineData("a:*>b:*", "a:deep/gem", "b:deep/gem")]
    [InlineData("a:*_ore>b:raw_*", "a:tin_ore", "b:raw_tin")]
    [InlineData("a:*_ore>b:raw_*", "a:_ore", "a:_ore")]
    [InlineData("a:x>c:exact a:*>b:*", "a:x", "c:exact")]
    [InlineData("a:*>b:* b:x>c:x", "a:x", "c:x")]
    [InlineData("minecraft:x>b:y", "x", "b:y")]
    [InlineData("a:x>a:x", "a:x", "a:x")]
    public void An_id_ends_up_here_for_every_type(string remaps, string id, string final)
    {
        var table = Load(remaps);

        Assert.All(Enum.GetValues<RemapType>(), type => Assert.Equal(final, table.Resolve(id, type)));
        Assert.DoesNotContain(Problems, problem => problem.Kind == ProblemKind.Error);
    }

    [Fact]
    public void Types_limit_an_entry_and_an_empty_list_does_not()
    {
        Json(
            "remapids/remaps/a.json",
            "{'REMAPS':[{'source':'a:x','target':'b:x','types':['Item','ENTITY_TYPE'],'why':1},"
            + "{'source':'a:y','target':'b:y','types':[]},]} // done");
        var table = RemapTable.Load(Folder.Path, Report);

        Assert.Equal(
            [RemapType.Item, RemapType.EntityType],
            Enum.GetValues<RemapType>().Where(type => table.Resolve("a:x", type) == "b:x"));
        Assert.Equal(7, Enum.GetValues<RemapType>().Count(type => table.Resolve("a:y", type) == "b:y"));
        Assert.Empty(Problems);
    }

    [Fact]
    public void Of_two_files_the_later_name_wins_with_a_warning()
    {
        Write("b:late", "a:x>c:late");
        Write("B:early", "a:x>c:early");

        Assert.Equal("c:late", RemapTable.Load(Folder.Path, Report).Resolve("a:x", RemapType.Item));
        WasReported(ProblemKind.Warning, "a:x");
    }

    [Theory]
    [InlineData(10, "a:10")]
    [InlineData(11, "a:0")]
    public void A_chain_of_ten_resolves_and_a_longer_one_is_rejected(int hops, string final)
    {
        Assert.Equal(
            final,
            Load(string.Join(' ', Enumerable.Range(0, hops).Select(i => $"a:{i}>a:{i + 1}"))).Resolve("a:0", RemapType.Block));
        Assert.Equal(hops > 10, Problems.Any(problem => problem.Kind == ProblemKind.Error));
    }

    [Theory]
    [InlineData("a:x>b:x b:x>c:x c:x>a:x", "a:x.*b:x.*c:x.*a:x")]
    [InlineData("a:*>b:* b:*>a:*", @"a:\*.*b:\*")]
    [InlineData("a:*>b:x", @"\*")]
    [InlineData("plain>b:x", "plain")]
    public void What_is_rejected_is_named_and_the_rest_applies(string remaps, string error)
    {
        var table = Load($"{remaps} ok:1>ok:2");

        Assert.Equal(("a:x", "ok:2"), (table.Resolve("a:x", RemapType.Item), table.Resolve("ok:1", RemapType.Item)));
        WasReported(ProblemKind.Error, $@"\.json:\d+: .*{error}");
    }

    [Fact]
    public void Only_a_registry_target_must_be_known_and_only_where_some_are()
    {
        var known = new KnownIds().AddFile(Folder.Write("known.txt", "item b:real\n# note\nrecipe b:real\n"), Report);
        var table = Load("a:x>b:gone a:y>b:real", known);

        Assert.Equal(
            ["a:x", "b:real", "b:gone", "b:gone"],
            [
                table.Resolve("a:x", RemapType.Item),
                table.Resolve("a:y", RemapType.Item),
                table.Resolve("a:x", RemapType.Fluid),
                table.Resolve("a:x", RemapType.Recipe),
            ]);
        WasReported(ProblemKind.Warning, "b:gone");
    }

    [Fact]
    public async Task Only_reloadable_types_follow_a_save_and_a_broken_file_changes_nothing()
    {
        Write("a", "a:x>b:one");
        using var live = new LiveRemaps(Folder.Path, Report);

        Write("a", "a:x>b:two");
        await Wait.Until(() => live.Current.Resolve("a:x", RemapType.Recipe) == "b:two");
        Folder.Write("remapids/remaps/a.json", "{\n\"remaps\": [\n{");
        await Wait.Until(() => Problems.Any(problem => problem.Message.Contains("last good")));

        Assert.Equal(
            ("b:one", "b:two"),
            (live.Current.Resolve("a:x", RemapType.Item), live.Current.Resolve("a:x", RemapType.LootTable)));
        WasReported(ProblemKind.Error, @"a\.json:3");
    }

    [Theory]
    [InlineData("tags/items", "recipes", "loot_tables")]
    [InlineData("tags/item", "recipe", "loot_table")]
    public void A_data_pack_is_rewritten_and_a_second_run_changes_nothing(string tags, string recipes, string loot)
    {
        var table = Load("#old:ingots>#new:ingots #old:gems>new:ruby old:tin>new:tin old:smelt>new:smelt old:chest>new:chest");
        Json($"in/data/old/{tags}/ingots.json", "{'values':['old:tin','x:lead']}");
        Json($"in/data/new/{tags}/ingots.json", "{'values':['new:tin',{'id':'#old:gems','required':false}]}");
        Json(
            $"in/data/old/{recipes}/smelt.json",
            "{'type':'minecraft:smelting','ingredient':[{'tag':'old:gems'},{'tag':'old:ingots'}],'result':{'item':'old:tin'}}");
        Json($"in/data/old/{loot}/chest.json", "{'pools':[{'entries':[{'type':'item','name':'old:tin'}]}]}");
        Folder.Write("in/pack.mcmeta", "\uFEFF{ \"old:tin\" : 1 }\r\n");
        var before = Tree("in");

        DataPackRewrite.Apply(table, Folder["in"], Folder["dry"], Report, dryRun: true);
        DataPackRewrite.Apply(table, Folder["in"], Folder["out"], Report);

        Assert.Equal(
            [
                $"data/new/{loot}/chest.json {{'pools':[{{'entries':[{{'type':'item','name':'new:tin'}}]}}]}}",
                $"data/new/{recipes}/smelt.json "
                + "{'type':'minecraft:smelting','ingredient':[{'item':'new:ruby'},{'tag':'new:ingots'}],"
                + "'result':{'item':'new:tin'}}",
                $"data/new/{tags}/ingots.json {{'values':['new:tin',{{'id':'new:ruby','required':false}},'x:lead']}}",
                "pack.mcmeta {'old:tin':1}",
            ],
            Tree("out"));
        Assert.Equal(File.ReadAllBytes(Folder["in/pack.mcmeta"]), File.ReadAllBytes(Folder["out/pack.mcmeta"]));
        Assert.Empty(DataPackRewrite.Apply(table, Folder["out"], Folder["again"], Report));
        Assert.Equal(Tree("out"), Tree("again"));
        Assert.Throws<Text.EmbersException>(() => DataPackRewrite.Apply(table, Folder["in"], Folder["in/data"], Report));
        Assert.Equal(before, Tree("in"));
        Assert.False(Directory.Exists(Folder["dry"]));
    }

    private string[] Tree(string folder) =>
    [
        .. Directory.GetFiles(Folder[folder], "*", SearchOption.AllDirectories).Order(StringComparer.Ordinal).Select(file =>
            $"{Path.GetRelativePath(Folder[folder], file)} "
            + $"{string.Concat(File.ReadAllText(file).Where(each => !char.IsWhiteSpace(each))).Replace('"', '\'')}"),
    ];

    private void Write(string name, string remaps) => Json(
        $"remapids/remaps/{name}.json",
        $"{{'remaps':[\n{string.Join(",\n", remaps.Split(' ').Select(each => each.Split('>'))
            .Select(ends => $"{{'source':'{ends[0]}','target':'{ends[1]}'}}"))}]}}");

    private RemapTable Load(string remaps, KnownIds known = null)
    {
        Write("a", remaps);
        return RemapTable.Load(Folder.Path, Report, known);
    }
}
