using CsCheck;
using NetSim.Actors.Cluster.Messaging;

namespace NetSim.Actors.Tests.Cluster;

public sealed class CorrespondenceTests
{
    [Fact]
    public void Letters_arrive_once_and_in_order_whatever_is_lost_or_repeated()
    {
        Gen<int> size = Gen.OneOf(Gen.Int[0, 200], Gen.Int[Parcel.MaxBytes - 40, Parcel.MaxBytes], Gen.Int[0, 3 * Parcel.MaxBytes]);
        Gen.Select(size.Array[1, 12], Gen.Double[0, 0.5], Gen.Int).Seeded().Sample(
            (sizes, loss, seed) =>
            {
                var random = new Random(seed);
                End[] ends = [new(), new()];
                byte[][] bodies = [.. sizes.Select(length => new byte[length])];
                Array.ForEach(bodies, random.NextBytes);
                for (int tick = 0; tick < 5000 && ends.Any(end => end.Delivered.Count < bodies.Length); tick++)
                {
                    foreach ((End from, End to) in new[] { (ends[0], ends[1]), (ends[1], ends[0]) })
                    {
                        if (tick < bodies.Length)
                        {
                            from.Post.Add(new Letter(new Job(bodies[tick], 1, 1), Attempt: tick, Partition: -tick).Pack());
                        }

                        from.Post.Flush();
                        from.Post.Tick();
                        foreach (Parcel parcel in from.TakeSent().SelectMany(parcel => new[] { parcel, parcel }).Where(_ => random.NextDouble() >= Math.Sqrt(loss)))
                        {
                            to.Post.Receive(parcel);
                        }
                    }
                }

                Assert.All(ends, end => Assert.Equal(bodies.Index().Select(each => ((long)each.Index, -each.Index)), end.Delivered.Select(letter => (letter.Attempt, letter.Partition))));
                Assert.All(ends, end => Assert.True(end.Delivered.Zip(bodies).All(pair => ((Job)pair.First.Message).Scenario.AsSpan().SequenceEqual(pair.Second))));
            },
            iter: 60,
            threads: 1);
    }

    [Fact]
    public void Small_letters_share_a_parcel()
    {
        var end = new End();
        for (int attempt = 0; attempt < 100; attempt++)
        {
            end.Post.Add(new Letter(new Release(), attempt).Pack());
        }

        end.Post.Flush();
        Assert.Equal(100, Assert.Single(end.TakeSent()).Chunks.Length);
    }

    [Fact]
    public void A_large_letter_goes_no_faster_than_it_is_confirmed()
    {
        End from = new(), to = new();
        from.Post.Add(new Letter(new Job(new byte[5 * Correspondence.MaxUnconfirmed * Parcel.MaxBytes / 2], 1, 1)).Pack());
        List<int> bursts = [];
        while (to.Delivered.Count == 0 && bursts.Count < 10)
        {
            from.Post.Flush();
            from.Post.Flush();
            Parcel[] burst = from.TakeSent();
            bursts.Add(burst.Length);
            Assert.All(burst, parcel => Assert.InRange(parcel.Chunks.Sum(chunk => chunk.Bytes.Length), 1, Parcel.MaxBytes));
            Array.ForEach(burst, to.Post.Receive);
            to.Post.Flush();
            Array.ForEach(to.TakeSent(), from.Post.Receive);
        }

        Assert.Equal([Correspondence.MaxUnconfirmed, Correspondence.MaxUnconfirmed, (Correspondence.MaxUnconfirmed / 2) + 1], bursts);
    }

    private sealed class End
    {
        private readonly List<Parcel> _sent = [];

        public End() => Post = new Correspondence(_sent.Add, Delivered.Add, new UsageMeter());

        public Correspondence Post { get; }

        public List<Letter> Delivered { get; } = [];

        public Parcel[] TakeSent()
        {
            Parcel[] sent = [.. _sent];
            _sent.Clear();
            return sent;
        }
    }
}
