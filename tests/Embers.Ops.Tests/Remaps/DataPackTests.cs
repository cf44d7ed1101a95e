using System.IO.Compression;

namespace Embers.Ops.Tests;

public class DataPackTests : Files
{
    private const string Gem = "{'source':'a:gem','target':'b:gem'}";
    private const string GemItem = "{'source':'a:gem','target':'b:gem','types':['item','tag','recipe','loot_table']}";
    private const string TagToItem = "{'source':'#a:gem','target':'b:gem'}";
    private const string TagToTag = "{'source':'#a:gem','target':'#b:gem'}";

    // In each file, ! marks an id that changes and ? one that stays and is listed.
    [Theory]
    [InlineData(GemItem, "tags/item/x", "{'values':['!']}")]
    [InlineData(GemItem, "tags/block/x", "{'values':['?']}")]
    [InlineData(Gem, "tags/fluid/x", "{'values':[{'id':'!'}]}")]
    [InlineData(Gem, "tags/enchantment/x", "{'values':['?']}")]
    [InlineData(GemItem, "recipe/x", "{'type':'?','in':[{'item':'!'},{'fluid':'?'}],'fluidOut':{'id':'?'},'result':{'id':'!'}}")]
    [InlineData(Gem, "recipe/x", "{'biomes':['?'],'sound':'?','entity':{'type':'!','variant':'?'},'out':{'?':1}}")]
    [InlineData(GemItem, "loot_table/x",
        "{'pools':[{'entries':[{'type':'item','name':'!'}],'conditions':[{'condition':'x','block':'?'}]}]}")]
    [InlineData(
        Gem, "loot_table/x", "{'functions':[{'function':'set_potion','id':'?'},{'function':'set_loot_table','name':'!'}]}")]
    [InlineData(Gem, "advancement/x", "{'display':{'icon':{'id':'!'}},'rewards':{'loot':['!'],'recipes':['!'],'function':'?'}}")]
    [InlineData("{'source':'a:gem','target':'b:gem','types':['item']}", "advancement/x",
        "{'c':{'items':[{'items':['!']}],'recipe':'?'}}")]
    [InlineData(TagToTag, "recipe/x", "{'a':{'blockTag':'!'},'b':{'tag':'!'},'c':'#!','d':'2x #?'}")]
    [InlineData(TagToItem, "recipe/x", "{'fluid':{'tag':'?'},'in':{'tag':'?','amount':90},'block':'#?'}")]
    [InlineData(TagToItem, "advancement/x", "{'c':{'entity':{'type':'#?'},'location':{'block':{'tag':'?'}}}}")]
    [InlineData("{'source':'a:*','target':'b:*'}", "recipe/x",
        "{'tool':{'type':'x','action':'?'},'machine':'?','item_ability':'?','key':{'#':'!'},'base':'!','extraOutputs':['!']}")]
    [InlineData(Gem, "recipe/x", "{'action':'?','mould':'!'}")]
    [InlineData(Gem, "predicate/x", "{'items':['?']}")]
    public void Only_ids_of_a_remaps_own_types_change_and_the_rest_are_listed(string remap, string path, string json)
    {
        var lines = json.Replace(",", ",\n");
        Json($"in/data/x/{path}.json", lines.Replace("!", "a:gem").Replace("?", "a:gem"));

        Apply(remap);

        var result = File.ReadAllLines(Folder[$"out/data/x/{path}.json"]);
        var compact = string.Concat(result).Replace(" ", "").Replace('"', '\'');
        Assert.Equal(json.Replace("!", "b:gem").Replace("?", "a:gem").Replace(" ", ""), compact);
        Assert.Equal(
            result.Index().Where(line => line.Item.Contains("a:gem")).Select(line => line.Index + 1),
            Problems.Where(problem => problem.Message.Contains("still named")).Select(problem => problem.Line));
    }

    [Fact]
    public void Functions_and_structures_that_name_a_moved_id_are_listed()
    {
        Folder.Write("in/data/x/function/f.mcfunction", "say gems\r\ngive @p a:gem{x:1} 2\r\ngive @p flint\r\nsay a:gems\r\n");
        using (var gzip = new GZipStream(File.Create(Folder["in/data/x/hut.nbt"]), CompressionMode.Compress))
        {
            gzip.Write("\n\0\0\b\0\u0004Name\0\u0005a:gem\0"u8);
        }

        Apply($"{Gem},{{'source':'minecraft:flint','target':'b:flint'}}");

        Assert.Equal(
            ["f.mcfunction:2", "f.mcfunction:3", "hut.nbt:0"],
            Problems.Where(problem => problem.Message.Contains("has moved"))
                .Select(each => $"{Path.GetFileName(each.File)}:{each.Line}"));
    }

    [Theory]
    [InlineData("{'source':'a:gem','target':'minecraft:emerald'}", "a:gem", "game's own.*keeps its name")]
    [InlineData("{'source':'a:gem','target':'a:other'}", "a:gem", "collides with data/a/recipe/other.json")]
    [InlineData(
        "{'source':'a:gem','target':'minecraft:emerald','types':['recipe']}", "minecraft:emerald", "although .*game's own")]
    public void A_collision_of_recipes_is_named(string remap, string id, string warning)
    {
        Json("in/data/a/recipe/gem.json", "{'count':1}");
        Json("in/data/a/recipe/other.json", "{'count':2}");
        Json("in/data/a/advancement/x.json", "{'rewards':{'recipes':['a:gem']}}");

        Apply(remap);

        Assert.Equal("{\"count\":1}", File.ReadAllText(Folder[$"out/data/{id.Replace(":", "/recipe/")}.json"]));
        Assert.Contains($"\"{id}\"", File.ReadAllText(Folder["out/data/a/advancement/x.json"]));
        WasReported(ProblemKind.Warning, warning);
    }

    private void Apply(string remaps)
    {
        Json("remapids/remaps/a.json", $"{{'remaps':[{remaps}]}}");
        DataPackRewrite.Apply(RemapTable.Load(Folder.Path, Report), Folder["in"], Folder["out"], Report);
    }
}
