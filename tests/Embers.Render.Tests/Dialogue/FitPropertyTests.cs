using System.Numerics;

namespace Embers.Render.Tests;

/// <summary>Random dialogues under a HUD, on random screens. EMBERS_FIT_SEEDS=5000 makes a long run.</summary>
public sealed class FitPropertyTests : IDisposable
{
    private static readonly string[][] Words =
    [
        ["the ", "caravan ", "never ", "returned, ", "incomprehensibilities ", "from ", "a ", "pass. "],
        ["القافلة ", "لم ", "تعد ", "من ", "الممر، ", "أبدا. "],
        ["商队", "再也", "没有", "从山口", "回来，", "旅人。"],
        ["กองคาราวาน", "ไม่เคย", "กลับมา", "จาก", "ช่องเขา ", "ผู้ที่"],
        ["कारवाँ ", "दर्रे ", "से ", "कभी ", "नहीं ", "लौटा। "],
    ];

    private static readonly (int Width, int Height, float PixelRatio, bool IsTouch)[] Screens =
    [
        (320, 568, 0, false), (320, 568, 1, true), (640, 1136, 2, true), (568, 320, 1, true), (1170, 2532, 3, true),
        (2532, 1170, 3, true), (854, 480, 0, false), (1280, 720, 0, false), (1920, 1080, 1, false), (3840, 2160, 0, false),
    ];

    private readonly TestPack _pack = new();

    public FitPropertyTests() => _pack.Image("a/textures/face.png", "rg", "bw");

    public static TheoryData<string> Devices => ["arrows", "pages", "wheel", "swipes"];

    private static int Seeds => int.TryParse(Environment.GetEnvironmentVariable("EMBERS_FIT_SEEDS"), out var seeds) ? seeds : 60;

    public void Dispose() => _pack.Dispose();

    [Theory]
    [MemberData(nameof(Devices))]
    public void Every_line_and_choice_can_be_brought_into_view_and_nothing_overlaps_the_dialogue(string device)
    {
        var scrolled = 0;
        for (var seed = 0; seed < Seeds; seed++)
        {
            var stage = RandomStage(new(seed));
            try
            {
                Check(stage, device);
            }
            catch (Exception e)
            {
                var viewer = stage.Frames.Viewer;
                Assert.Fail(
                    $"Seed {seed}, {stage.Width}x{stage.Height} at {viewer.TextScale}: {e}\n{stage["d"].Message.Message.Markup}");
            }

            scrolled += stage["d"].Scroll.IsActive ? 1 : 0;
        }

        Assert.InRange(scrolled, Seeds / 4, Seeds - 1);
    }

    private static void Check(Stage stage, string device)
    {
        var dialogue = stage["d"];
        var question = dialogue.Waiting.Question;
        Assert.True(stage.IsOnScreen(dialogue.ScreenBox), "The dialogue is on the screen.");
        Assert.True(!question.HasChoice || question.Focus.IsInView(question.Focus.Index), "The first focus is in view.");
        AssertNothingOverlaps(stage);

        HashSet<int> lines = [];
        HashSet<int> focused = [];
        foreach (var direction in (int[])[1, -1, 1])
        {
            for (var step = 0; step < 4000 && !IsAllSeen(); step++)
            {
                lines.UnionWith(stage.LinesInView("d"));
                focused.UnionWith(device == "arrows" ? [question.Focus.Index] : question.Areas.Select(area => area.Choice));
                var before = (dialogue.Scroll.Body.Offset, dialogue.Scroll.Menu.Offset, question.Focus.Index);
                Move(stage, device, direction);
                if (before == (dialogue.Scroll.Body.Offset, dialogue.Scroll.Menu.Offset, question.Focus.Index))
                {
                    break;
                }
            }
        }

        Assert.True(
            IsAllSeen(), $"{lines.Count} of {dialogue.Layout.Lines.Length} lines were seen, and {focused.Count} choices.");
        Assert.Empty(stage.Answers);

        // However the player got here, Confirm ends in an answer, and only with a choice that is in view.
        for (var press = 0; press < 1000 && !stage.Answers.Any(); press++)
        {
            stage.After();
            stage.Input.Confirm();
        }

        Assert.Single(stage.Answers);
        Assert.True(!question.HasChoice || question.Areas.Exists(area => area.Choice == question.Focus.Index));

        bool IsAllSeen() => lines.Count == dialogue.Layout.Lines.Length
            && question.Choices.Index().All(choice => choice.Item.Style.IsDisabled || focused.Contains(choice.Index));
    }

    private static void Move(Stage stage, string device, int direction)
    {
        var scroll = stage["d"].Scroll;
        var pane = scroll.Body.CanMove(direction) ? scroll.Body : scroll.Menu;
        var at = Stage.Middle(pane.ScreenBox);
        var pixels = 2.5f * stage["d"].Layout.PixelsPerUnit;
        switch (device)
        {
            case "arrows":
                _ = direction > 0 ? stage.Input.Down() : stage.Input.Up();
                break;
            case "pages":
                _ = direction > 0 ? stage.Input.PageDown() : stage.Input.PageUp();
                break;
            case "wheel" when scroll.IsActive:
                stage.Input.Scroll(at.X, at.Y, direction * pixels);
                break;
            case "swipes" when scroll.IsActive:
                stage.Input.PointerDown(at.X, at.Y);
                stage.Input.PointerMove(at.X + stage.Width, at.Y);
                stage.Input.PointerUp(at.X, at.Y - (direction * pixels));
                break;
        }

        stage.After(0.01);
    }

    // Within the dialogue's box there are as many quads as on a screen that has nothing else.
    private static void AssertNothingOverlaps(Stage stage)
    {
        var alone = new Stage(stage.Width, stage.Height, stage.Frames.Viewer, stage.Frames.Options);
        alone.Messages.Add(stage["d"].Message);
        Assert.Equal(QuadsInDialogue(alone, stage.Seconds), QuadsInDialogue(stage, 0));

        static int QuadsInDialogue(Stage stage, double seconds) =>
            stage.After(seconds).Quads.ToArray().Count(quad => quad.Bounds.Overlaps(stage["d"].ScreenBox));
    }

    private Stage RandomStage(Random random)
    {
        var (width, height, pixelRatio, isTouch) = Screens[random.Next(Screens.Length)];
        var viewer = new ViewerSettings
        {
            PixelRatio = pixelRatio,
            IsTouch = isTouch,
            TextScale = Pick(1f, 1f, 1.5f, 2f, 3f),
            SafeArea = Pick<Insets>(default, new(0, height / 18, 0, height / 25), new(width / 18, 0, width / 18, 0)),
        };
        var words = Pick(Words);
        var look = Pick(
            "[role dialogue]", "[speaker name={0} portrait=a:face]", "[speaker name={0}]", "[role notice]",
            "[role dialogue][vote]", "[anchor BOTTOM_CENTER][bg]", "[anchor TOP_LEFT]", "[anchor BOTTOM_LEFT][stack kills max=3][bg]");
        var count = Pick(0, 1, 3, 6, 20);
        var marked = random.Next(count);
        var choices = Enumerable.Range(0, count).Select(choice =>
        {
            var flag = choice == marked ? "default" : Pick("", "", "", "disabled");
            return $"{Pick("<br>", "<br>", "<br>", " ")}<choice id=c{choice} {flag}>{Text(Pick(1, 2, 4, 14))}</choice>";
        });
        var markup = look.Replace("{0}", $"'{Text(2)}'", StringComparison.Ordinal)
            + Text(Pick(3, 20, 60, 150)) + (count == 0 ? "<prompt/>" : string.Concat(choices));

        var stage = new Stage(width, height, viewer, _pack.Options()).SendHud().Send("d", markup);
        stage.Send("toast", $"[role toast]{Text(5)}", 9000).Send("title", $"[role title]{Text(2)}")
            .Send("bubble", "[attach npc]Hi");
        var point = new Vector2(random.Next(width), random.Next(height));
        stage.Frames.Locate = _ => point;
        return stage.Settle();

        T Pick<T>(params T[] options) => options[random.Next(options.Length)];

        string Text(int length) => string.Concat(Enumerable.Range(0, length).Select(_ => Pick(words))).Trim();
    }
}
