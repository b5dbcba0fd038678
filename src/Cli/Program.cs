using NetSim.Cli;

using var interruption = new Interruption();
var terminal = new Terminal(Console.Out, Console.Error, IsInteractive: !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb");
return await Application.RunAsync(args, terminal, interruption.Token).ConfigureAwait(false);
