using Microsoft.Data.Sqlite;
using NetSim.Results.Store;
using NetSim.Results.Tallies;
using NetSim.Scenarios;

namespace NetSim.Results.Tests.Store;

public sealed class RunStoreTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void An_unfinished_point_counts_only_the_replications_before_the_first_gap()
    {
        using (RunStore store = MadeUpRuns.Store(_folder.Root, MadeUpRuns.Describe()))
        {
            store.Commit([Replication(1), Replication(3), Replication(0)], []);
        }

        RunResults results = RunResults.Open(_folder.Root);
        Assert.False(results.IsComplete);
        Assert.Equal((1, 200), (results.Find("frame_error_rate")!.Events, results.Find("frame_error_rate")!.Trials));
    }

    [Fact]
    public void A_commit_that_fails_stores_nothing()
    {
        using RunStore store = MadeUpRuns.Store(_folder.Root, MadeUpRuns.Describe());
        Assert.Throws<RunFolderException>(() => store.Commit([Replication(0), Replication(0)], []));
        Assert.Empty(store.Tallies(0));
    }

    [Theory]
    [InlineData("results.csv")]
    [InlineData("report.html")]
    [InlineData("run.db")]
    public void A_file_that_a_run_would_overwrite_is_left_alone(string name)
    {
        _folder.Write(name, "Somebody's work, which is long enough to be no database.");
        Assert.Throws<RunFolderException>(() => MadeUpRuns.Store(_folder.Root, MadeUpRuns.Describe()));
        Assert.StartsWith("Somebody's work", _folder.Read(name));
        Assert.Single(Directory.GetFileSystemEntries(_folder.Root));
    }

    [Fact]
    public void Runs_without_a_folder_of_their_own_are_numbered()
    {
        string[] folders = [.. Enumerable.Range(0, 2).Select(_ =>
        {
            using RunStore store = RunFolder.CreateBelow(_folder.Root, MadeUpRuns.Describe(), ScenarioSource.FromText("", "../my cell?.yaml"));
            return store.Folder!;
        })];
        Assert.Equal([_folder["my-cell-1"], _folder["my-cell-2"]], folders);
    }

    [Theory]
    [InlineData("PRAGMA user_version = 2", "later NetSim")]
    [InlineData("PRAGMA application_id = 7", "no NetSim run")]
    [InlineData("UPDATE replications SET tally = substr(tally, 1, 40)", "damaged")]
    [InlineData("UPDATE replications SET tally = (SELECT tally FROM replications WHERE replication = 1)", "damaged")]
    [InlineData("DELETE FROM replications WHERE replication = 0", "replication 0 of point 0 is missing")]
    [InlineData("UPDATE run SET description = '{}'", "damaged")]
    [InlineData("DROP TABLE sessions", "damaged")]
    public void A_store_that_cannot_be_trusted_is_refused_with_the_cause(string damage, string cause)
    {
        MadeUpRuns.Run(MadeUpRuns.Describe(), 2, (tally, _) => MadeUpRuns.Frames(tally, 1), _folder.Root);
        using (var database = new Database(_folder["run.db"], SqliteOpenMode.ReadWrite))
        {
            database.Execute(damage);
        }

        Assert.Contains(cause, Assert.Throws<RunFolderException>(() => RunResults.Open(_folder.Root)).Message);
    }

    private static StoredReplication Replication(int index)
    {
        var tally = new Tally(MadeUpRuns.Layout, index);
        MadeUpRuns.Frames(tally, index);
        return new StoredReplication(0, tally, "here", TimeSpan.Zero);
    }
}
