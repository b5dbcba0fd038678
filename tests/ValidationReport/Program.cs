using System.Text.RegularExpressions;
using NetSim.ValidationReport;

// Usage, from the root of the checkout: [--file PATH] [TOPIC]...
bool hasFile = args is ["--file", _, ..];
string file = hasFile ? args[1] : "docs/validation.md";
string[] wanted = hasFile ? args[2..] : args;
Topic[] topics = [.. typeof(Topic).Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(Topic))).Select(type => (Topic)Activator.CreateInstance(type)!).OrderBy(topic => topic.Name, StringComparer.Ordinal)];
if (wanted.Except(topics.Select(topic => topic.Name)).Any() || !File.Exists("NetSim.sln"))
{
    Console.Error.WriteLine($"Run this from the root of the checkout, with none or some of: {string.Join(", ", topics.Select(topic => topic.Name))}.");
    return 2;
}

foreach (Topic topic in topics.Where(topic => wanted.Length == 0 || wanted.Contains(topic.Name)))
{
    Console.Error.WriteLine($"Measuring {topic.Name}");
    string begin = $"<!-- {topic.Name} -->", end = $"<!-- /{topic.Name} -->", section = $"{begin}\n{await topic.MeasureAsync()}{end}";
    string page = File.Exists(file) ? File.ReadAllText(file) : "";
    var old = new Regex($"{Regex.Escape(begin)}.*{Regex.Escape(end)}", RegexOptions.Singleline);
    File.WriteAllText(file, old.IsMatch(page) ? old.Replace(page, _ => section) : $"{page}\n{section}\n");
}

return 0;
