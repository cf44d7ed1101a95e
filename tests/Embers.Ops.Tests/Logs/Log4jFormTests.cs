using System.Text;
using Microsoft.Extensions.Time.Testing;

namespace Embers.Ops.Tests;

public class Log4jFormTests : Files
{
    private readonly StringWriter _out = new();

    [Theory]
    [InlineData("log4j2.properties", """
        property.sign = é
        appenders = c
        appender.c.type = Console
        appender.c.name = out
        appender.c.layout.type = PatternLayout
        appender.c.layout.pattern = ${sign} %p %m%n
        appender.c.filter.1.type = ThresholdFilter
        appender.c.filter.1.level = info
        logger.shop.name = shop
        logger.shop.level = debug
        rootLogger = ERROR, out
        """)]
    [InlineData("log4j.properties", """
        sign=é
        log4j.rootLogger=INFO, a.layout.b
        log4j.appender.a.layout.b=org.apache.log4j.ConsoleAppender
        log4j.appender.a.layout.b.layout=org.apache.log4j.PatternLayout
        log4j.appender.a.layout.b.layout.ConversionPattern=${sign} %p %m%n
        """)]
    [InlineData("log4j.xml", """
        <?xml version="1.0" encoding="windows-1252"?>
        <!DOCTYPE log4j:configuration SYSTEM "log4j.dtd">
        <log4j:configuration xmlns:log4j="http://jakarta.apache.org/log4j/">
          <appender name="c" class="org.apache.log4j.ConsoleAppender">
            <layout class="org.apache.log4j.PatternLayout"><param name="ConversionPattern" value="é %p %m%n"/></layout>
          </appender>
          <category name="shop"><priority value="info"/></category>
          <root><level value="off"/><appender-ref ref="c"/></root>
        </log4j:configuration>
        """)]
    [InlineData("log4j2.json", """
        { "configuration": {
          "properties": { "property": { "name": "sign", "value": "\u00e9" } },
          "appenders": { "appender": [{ "type": "Console", "name": "c", "PatternLayout": { "pattern": "${sign} %p %m%n" } }] },
          "loggers": { "root": { "level": "info", "AppenderRef": { "ref": "c" } } } } }
        """)]
    [InlineData("log4j2.xml", """
        <?xml version='1.0' encoding='ISO-8859-1'?>
        <Configuration><Properties><Property name="least">${env:least:-info}</Property></Properties>
          <Appenders><Console><name>c</name><PatternLayout><pattern>é %p %m%n</pattern></PatternLayout></Console></Appenders>
          <Loggers><Logger name="root" level="${sys:least}"><AppenderRef ref="c"/></Logger></Loggers>
        </Configuration>
        """)]
    public void Each_form_of_file_is_read_in_its_own_encoding(string name, string text)
    {
        File.WriteAllText(Folder[name], text, Encoding.Latin1);
        using var router = Log4jRouter.Load(Folder[name], Report, new() { Out = _out, Variable = _ => null });

        router.Write(new(Severity.Debug, "shop.Till", "unseen"));
        router.Write(new(Severity.Info, "shop.Till", "seen"));

        Assert.Equal("é INFO seen\n", _out.ToString());
        Assert.Empty(Problems);
    }

    [Fact]
    public void A_lookup_has_the_time_of_loading_unless_it_is_put_off_for_each_entry()
    {
        var clock = new FakeTimeProvider(new(2031, 6, 15, 12, 0, 0, default));
        var file = Folder.Write("log4j2.xml", """
            <Configuration><Appenders><File name="a" fileName="${date:yyyy}-$${date:MM}.log">
              <PatternLayout charset="cp1251" pattern="${date:yyyy} $${date:yyyy} $${ctx:user:-nobody} ${upper:x} %m"/>
            </File></Appenders>
            <Loggers><Root level="loud" additivity="maybe"><AppenderRef ref="a"/></Root></Loggers></Configuration>
            """);
        using (var router = Log4jRouter.Load(file, Report, new() { RootFolder = Folder.Path, Clock = clock }))
        {
            router.Write(new(Severity.Error, "", "я ${date:yyyy}") { Time = clock.GetUtcNow().AddYears(1) });
        }

        Assert.Equal("2031 2032 nobody X \u00FF ${date:yyyy}", File.ReadAllText(Folder["2031-06.log"], Encoding.Latin1));
        WasReported(ProblemKind.Warning, ":4: 'level' is 'loud'");
    }

    [Theory]
    [InlineData("log4j2.xml", "<Configuration><Apenders/></Configuration>", "Appenders")]
    [InlineData("log4j2.properties", "rootLogger.level=info\napender.a.type=Console", "appender")]
    [InlineData("log4j2.properties", "rootLogger.levl=info", "level")]
    [InlineData("log4j.properties", "log4j.rootLoger=INFO", "rootLogger")]
    [InlineData("logfilter.json", "{'rule':[]}", "rules")]
    [InlineData("logfilter.json", "{'rules':[{'type':'LEVEL','pattern':'INFO','action':'DENY','enable':false}]}", "enabled")]
    [InlineData("logfilter.toml", "[Filter_Rules]\nlogLevels = []", "FilterRules")]
    [InlineData("logfilter.toml", "[General]\nenable_filter = false", "enableFilter")]
    [InlineData("mixinhelper.json", "{'methodRemoval':{}}", "methodRemovals")]
    [InlineData("mixinhelper.json", "{'methodRemovals':{'rules':[{'descripter':'()V'}]}}", "descriptor")]
    [InlineData("remapids/remaps/a.json", "{'remaps':[{'source':'a:b','target':'c:d','typs':['item']}]}", "types")]
    [InlineData("emberstextapi-client.toml", "[effects]\nreducedMotion = true", "reduceMotion")]
    public void A_near_miss_of_a_key_gets_the_right_one_in_every_kind_of_file(string name, string text, string meant)
    {
        var file = Json(name, text);
        object read = name[..4] switch
        {
            "log4" => Log4jRouter.Load(file, Report),
            "logf" => LogRules.Load([file], Report),
            "mixi" => MethodRules.Load(file, Report),
            "rema" => RemapTable.Load(Folder.Path, Report),
            _ => ModSettings.Load(Folder.Path, () => [], Report),
        };

        (read as IDisposable)?.Dispose();
        WasReported(ProblemKind.Warning, $@":\d+: .*Did you mean '{meant}'");
    }
}
