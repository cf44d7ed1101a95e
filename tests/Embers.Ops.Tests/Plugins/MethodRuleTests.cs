using System.Reflection;
using System.Runtime.Loader;
using Embers.Text;

namespace Embers.Ops.Tests;

public class MethodRuleTests : Files
{
    private const string Target = "'targetClass':'Embers.Ops.Tests.Patient'";

    [Fact]
    public async Task Every_kind_of_method_runs_once_it_is_emptied()
    {
        var type = Patched(
            $"{{{Target},'methodPattern':'.*','action':'nop'}},"
            + $"{{'targetClass':'Embers.Ops.Tests.Patient$Box','method':'HeldAsync','action':'NOP'}}");
        dynamic patient = Activator.CreateInstance(type);
        object[] outs = [5, "five", 5];

        patient.Nothing();
        await patient.WaitAsync();
        Assert.Equal(
            new object[] { false, 0L, 0.0, null, null, DayOfWeek.Sunday, (0, (string)null), null, 0, 0, 0, null, 0, 0, false },
            new object[]
            {
                patient.Flag(), patient.Wide(), patient.Real(), patient.Words(), patient.Many(), patient.Choice(),
                patient.Pair(), patient.Maybe(),
                type.GetMethod("Reference").Invoke(patient, null),
                await patient.CountAsync(),
                await patient.EchoAsync(7),
                await patient.ValueAsync(),
                type.GetMethod("Echo").MakeGenericMethod(typeof(int)).Invoke(null, [7]),
                await ((dynamic)Activator.CreateInstance(type.GetNestedType("Box`1").MakeGenericType(typeof(int)))).HeldAsync(7),
                type.GetMethod("Outs").Invoke(patient, outs),
            });
        Assert.Equal([0, null, 5], outs);
        WasReported(ProblemKind.Note, @"Emptied Nothing\(\)V in Embers.Ops.Tests.Patient");
    }

    [Theory]
    [InlineData("", "0 0 0")]
    [InlineData("(I)I", "0 1 1")]
    [InlineData("(Ljava/lang/String;[D)I", "1 0 1")]
    [InlineData("(LEmbers/Ops/Tests/Patient;LSystem/Collections/Generic/List;)I", "1 1 0")]
    [InlineData("(I)V", "1 1 1")]
    public void A_descriptor_picks_an_overload(string descriptor, string results)
    {
        dynamic patient = Activator.CreateInstance(
            Patched($"{{{Target},'method':'Over','descriptor':'{descriptor}','action':'nop'}}"));

        Assert.Equal(
            results,
            $"{patient.Over(1)} {patient.Over("", Array.Empty<double>())} {patient.Over(patient, new List<int>())}");
        Assert.Equal(
            results == "1 1 1",
            Problems.Any(problem => problem.Message.StartsWith("No method matches", StringComparison.Ordinal)));
    }

    [Fact]
    public void Removing_names_what_breaks_and_rules_apply_in_order()
    {
        var type = Patched(
            $"{{{Target},'methodPattern':'Over|Echo','action':'remove'}},\n{{{Target},'method':'Over','action':'nop'}},"
            + "{'targetClass':'Embers.Ops.Tests.Patient+Box','method':'Promised','action':'remove'}");

        Assert.DoesNotContain(type.GetMethods(), method => method.Name is "Over" or "Echo");
        Assert.NotNull(type.GetMethod("EchoAsync"));
        Assert.IsType<MissingMethodException>(
            Assert.Throws<TargetInvocationException>(() => type.GetMethod("Caller").Invoke(null, null)).InnerException);
        Assert.All(
            [
                @"Over\(I\)I.* breaks its caller Caller",
                "Echo.* breaks its caller Caller",
                "breaks .*IContract",
                ":2: No method matches Over",
            ],
            said => WasReported(ProblemKind.Warning, said));
    }

    [Theory]
    [InlineData($"{{{Target},'method':'<init>','action':'nop'}}", "Constructors")]
    [InlineData("{'targetClass':'System.String','method':'Trim','action':'nop'}", "not patched")]
    [InlineData("{'targetClass':'Akka.Actor.ActorBase','method':'Sender','action':'nop'}", "not patched")]
    [InlineData($"{{{Target},'method':'Over','descriptor':'(Q)V','action':'nop'}}", "not a descriptor")]
    [InlineData($"{{{Target},'action':'nop'}}", "either 'method' or 'methodPattern'")]
    public void A_rule_that_cannot_be_is_refused(string rule, string cause)
    {
        Assert.Empty(Rules(rule).Rules);
        WasReported(ProblemKind.Error, cause);
    }

    [Fact]
    public void Our_own_assemblies_and_other_files_are_refused() => Assert.All(
        [typeof(Message).Assembly.Location, typeof(Uri).Assembly.Location, Folder.Write("text.dll", "no")],
        path => Assert.Contains(path, Assert.Throws<EmbersException>(() => Rules("").Patch(path, Report)).Message));

    [Fact]
    public void A_file_can_be_switched_off_and_its_other_sections_are_noted()
    {
        Assert.Empty(
            MethodRules
                .Load(
                    Json(
                        "a.json",
                        "{'enabled':false,'blacklist':{},"
                        + $"'methodRemovals':{{'rules':[{{{Target},'method':'x','action':'nop'}}]}}}}"),
                    Report)
                .Rules);
        WasReported(ProblemKind.Note, "'blacklist'");
    }

    private MethodRules Rules(string rules) =>
        MethodRules.Load(Json("mixinhelper.json", $"{{'methodRemovals':{{'rules':[{rules}]}}}}"), Report);

    private Type Patched(string rules) =>
        new AssemblyLoadContext(null)
            .LoadFromStream(new MemoryStream(Rules(rules).Patch(typeof(Patient).Assembly.Location, Report)))
            .GetType(typeof(Patient).FullName);
}
