using System.Buffers;
using MemoryPack;

namespace NetSim.Actors.Cluster.Messaging;

/// <summary>A letter's bytes, or a part of them.</summary>
[MemoryPackable]
internal sealed partial record Chunk(byte[] Bytes, bool IsLast);

/// <summary>What Akka carries from one post office to another: several small letters, or a part of a large one.</summary>
/// <param name="Number">Counts the parcels that hold chunks, from 0.</param>
/// <param name="Confirmed">How many of the receiver's own have arrived.</param>
[MemoryPackable]
internal sealed partial record Parcel(long Number, long Confirmed, Chunk[] Chunks)
{
    /// <summary>Akka drops a message above 128,000 bytes, and its copies of one this size stay off the large object heap.</summary>
    public const int MaxBytes = 60_000;
}

/// <summary>
/// The letters to and from one peer. Akka keeps messages in order but loses some when a connection breaks, and buffers
/// without bound. So parcels are numbered, few may be unconfirmed, and those are sent again when confirmations stop.
/// </summary>
internal sealed class Correspondence(Action<Parcel> send, Action<Letter> deliver, UsageMeter meter)
{
    public const int MaxUnconfirmed = 48;
    public const int TicksBeforeResending = 8;

    private readonly Queue<Chunk> _waiting = [];
    private readonly Queue<Parcel> _unconfirmed = [];
    private ArrayBufferWriter<byte> _arriving = new();
    private long _sent;
    private long _received;
    private int _toConfirm;

    /// <summary>The ticks for which parcels have been waiting without any being confirmed.</summary>
    public int SilentTicks { get; private set; }

    /// <summary>Queues a letter for the next <see cref="Flush"/>.</summary>
    public void Add(Chunk[] letter) => Array.ForEach(letter, _waiting.Enqueue);

    public void Flush()
    {
        while (_waiting.Count > 0 && _unconfirmed.Count < MaxUnconfirmed)
        {
            List<Chunk> chunks = [];
            int bytes = 0;
            while (_waiting.TryPeek(out Chunk? next) && bytes + next.Bytes.Length <= Parcel.MaxBytes)
            {
                bytes += next.Bytes.Length;
                chunks.Add(_waiting.Dequeue());
            }

            var parcel = new Parcel(_sent++, _received, [.. chunks]);
            _unconfirmed.Enqueue(parcel);
            meter.Add(Counter.BytesSent, bytes);
            Send(parcel);
        }

        if (_toConfirm >= MaxUnconfirmed / 4)
        {
            Confirm();
        }
    }

    /// <summary>Delivers the letters that a parcel completes. A <see cref="Flush"/> should follow.</summary>
    public void Receive(Parcel parcel)
    {
        while (_unconfirmed.TryPeek(out Parcel? oldest) && oldest.Number < parcel.Confirmed)
        {
            _unconfirmed.Dequeue();
            SilentTicks = 0;
        }

        if (parcel.Chunks.Length == 0)
        {
            return;
        }

        // A repeat counts too, since it may mean that a confirmation was lost.
        _toConfirm++;
        if (parcel.Number != _received)
        {
            return;
        }

        _received++;
        foreach (Chunk chunk in parcel.Chunks)
        {
            _arriving.Write(chunk.Bytes);
            if (chunk.IsLast)
            {
                deliver(Letter.Unpack(_arriving.WrittenSpan));
                _arriving = Letter.Recycle(_arriving);
            }
        }
    }

    public void Tick()
    {
        if (_unconfirmed.Count > 0 && ++SilentTicks % TicksBeforeResending == 0)
        {
            meter.Add(Counter.ParcelsResent, _unconfirmed.Count);
            foreach (Parcel parcel in _unconfirmed)
            {
                Send(parcel with { Confirmed = _received });
            }
        }

        if (_toConfirm > 0)
        {
            Confirm();
        }
    }

    private void Confirm() => Send(new Parcel(0, _received, []));

    private void Send(Parcel parcel)
    {
        _toConfirm = 0;
        send(parcel);
    }
}
