import java.nio.file.*;
import java.util.*;
import java.util.regex.*;

/** For each pattern, prints 0 (no match), 1 (found) or 2 (whole) for each text; or "invalid". Both files hold Base64 lines. */
public class RegexJudge {
    public static void main(String[] args) throws Exception {
        List<String> texts = read(args[1]);
        for (String source : read(args[0])) {
            try {
                Pattern pattern = Pattern.compile(source);
                var verdicts = new StringBuilder();
                for (String text : texts) {
                    verdicts.append(pattern.matcher(text).matches() ? 2 : pattern.matcher(text).find() ? 1 : 0);
                }
                System.out.println(verdicts);
            } catch (PatternSyntaxException e) {
                System.out.println("invalid");
            }
        }
    }

    static List<String> read(String file) throws Exception {
        return Files.readAllLines(Path.of(file)).stream().map(line -> new String(Base64.getDecoder().decode(line), java.nio.charset.StandardCharsets.UTF_8)).toList();
    }
}
