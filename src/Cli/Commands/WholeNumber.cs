using System.CommandLine;
using System.Globalization;
using NetSim.Scenarios.Keys;

namespace NetSim.Cli.Commands;

internal static class WholeNumber
{
    /// <summary>An option whose error names the range.</summary>
    public static Option<long?> Option(string name, string description, long least, long most) => new(name)
    {
        Description = description,
        HelpName = "N",
        CustomParser = result =>
        {
            string text = result.Tokens[^1].Value;
            if (long.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out long number) && number >= least && number <= most)
            {
                return number;
            }

            result.AddError($"{name} takes a whole number from {least}{(most == long.MaxValue ? " up" : $" to {most}")}, not {Words.Quote(text)}.");
            return null;
        },
    };
}
