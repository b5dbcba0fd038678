using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace NetSim.EndToEnd.Tests;

public sealed class ReportInBrowserTests
{
    private const string Name = "<b>Meters</b> & </title> more";

    /// <summary>Shows the report at two widths, and lists whatever a reader would stumble over.</summary>
    private const string Inspector = """
        const faults = [];
        const overlap = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1.5 && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 4;
        const inspect = (page, width) => {
          page.querySelectorAll('details').forEach(details => details.open = true);
          if (page.querySelector('h1').textContent !== name || page.querySelector('b, script, img, link')) faults.push('a name became markup');
          if (page.documentElement.scrollWidth > width) faults.push(`the page is wider than ${width}`);
          if (page.querySelectorAll('figure svg').length < 8) faults.push('plots are missing');
          for (const svg of page.querySelectorAll('svg')) {
            const frame = svg.getBoundingClientRect(), texts = [...svg.querySelectorAll('text')], boxes = texts.map(text => text.getBoundingClientRect());
            if (frame.width < 300) faults.push(`${svg.parentNode.id} is too small at ${width}`);
            boxes.forEach((box, index) => {
              const what = `'${texts[index].textContent}' in ${svg.parentNode.id} at ${width}`;
              if (box.left < frame.left - 1 || box.right > frame.right + 1 || box.top < frame.top - 2 || box.bottom > frame.bottom + 2) faults.push(`${what} is cut off`);
              if (boxes.slice(0, index).some(other => overlap(box, other))) faults.push(`${what} overlaps other text`);
            });
          }
        };
        let left = 2;
        for (const width of [1400, 360]) {
          const frame = Object.assign(document.createElement('iframe'), { width, height: 900, srcdoc: report });
          frame.onload = () => {
            inspect(frame.contentDocument, width);
            if (--left === 0) document.querySelector('output').textContent = faults.join('\n') || 'no faults';
          };
          document.body.append(frame);
        }
        """;

    [Theory(Explicit = true)]
    [InlineData("{ phy.modulation: [dbpsk, dqpsk], nodes.station.receiver.activity: [gomp, music], channel.esn0: [5 dB, 15 dB, 40 dB] }")]
    [InlineData("{ nodes.station.receiver.activity: [gomp, music, covariance] }")]
    public async Task The_report_reads_well_wide_and_narrow(string sweep)
    {
        string? browser = ChildProcess.Find("chromium", "chromium-browser", "google-chrome");
        Assert.SkipWhen(browser is null, "Chromium is not installed.");
        using var folder = new ScratchFolder();
        await Simulation.FromText($"{SmallScenarios.SpreadCell}name: \"{Name}\"\nsweep: {sweep}\nrun: {{ duration: 20 slots, replications: 3 }}")
            .RunAsync(folder["out"], null, TestContext.Current.CancellationToken);
        string page = folder.Write("inspect.html", $"""
            <!DOCTYPE html><meta charset="utf-8"><body><output></output><script>
            const name = {JsonSerializer.Serialize(Name)}, report = {JsonSerializer.Serialize(folder.Read("out/report.html"))};
            {Inspector}
            </script>
            """);

        // No name resolves, so the page is seen as it is offline. Chromium's sandbox refuses to start as root, as in a container.
        Finished shown = await ChildProcess.RunAsync(folder.Root,
        [
            browser, "--headless", "--disable-gpu", "--disable-background-networking", "--disable-component-update", "--host-resolver-rules=MAP * ~NOTFOUND",
            .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(), $"--user-data-dir={folder["profile"]}", "--dump-dom", new Uri(page).AbsoluteUri,
        ]);

        string faults = WebUtility.HtmlDecode(Regex.Match(shown.Expect(0).Output, "<output>(.*?)</output>", RegexOptions.Singleline).Groups[1].Value);
        Assert.True(faults == "no faults", faults);
    }
}
