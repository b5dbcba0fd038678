using System.Buffers;
using System.Collections.Immutable;
using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Dispatch.SysMsg;
using Akka.Remote;
using Akka.Remote.Serialization;
using Akka.Serialization;

namespace NetSim.Actors.Cluster.Messaging;

/// <summary>
/// What a node can decode: NetSim's messages, and what Akka needs for membership and DeathWatch. Akka finds a serializer
/// by the number in a message, whatever the bindings say, so those that build types or actors by name are replaced.
/// </summary>
internal static class Serializers
{
    // Akka's own numbers for them.
    private const int Json = 1, Protobuf = 2, RemoteDeployment = 3, Miscellaneous = 16, Primitives = 17, SystemMessages = 22, ReliableDelivery = 36;

    private const int Own = 7400;

    public static SerializationSetup Setup { get; } = SerializationSetup.Create(system =>
    {
        var systemMessages = new SystemMessageSerializer(system);
        Type[] deathWatch = [typeof(Watch), typeof(Unwatch), typeof(DeathWatchNotification)];
        var miscellaneous = new MiscMessageSerializer(system);
        object[] heartbeats = [RemoteWatcher.Heartbeat.Instance, new RemoteWatcher.HeartbeatRsp(0)];
        return
        [
            SerializerDetails.Create("netsim", new WireSerializer(system), [typeof(Poll), typeof(Hello), typeof(Report), typeof(Parcel)]),
            Only("json", Json),
            Only("proto", Protobuf),
            Only("daemon-create", RemoteDeployment),
            Only("primitive", Primitives),
            Only("reliable-delivery", ReliableDelivery),
            Only("akka-system-msg", SystemMessages, [.. deathWatch.Select(type => new Allowed(type, systemMessages, bytes => systemMessages.FromBinary(bytes, type)))]),
            Only("akka-misc", Miscellaneous, [.. heartbeats.Select(beat => new Allowed(beat.GetType(), miscellaneous, bytes => miscellaneous.FromBinary(bytes, miscellaneous.Manifest(beat))))]),
        ];

        SerializerDetails Only(string alias, int identifier, params Allowed[] allowed) =>
            SerializerDetails.Create(alias, new AllowList(system, identifier, allowed), ImmutableHashSet<Type>.Empty);
    });

    private sealed record Allowed(Type Type, Serializer Writer, Func<byte[], object> Read);

    private sealed class WireSerializer(ExtendedActorSystem system) : SerializerWithStringManifest(system)
    {
        [ThreadStatic]
        private static ArrayBufferWriter<byte>? _scratch;

        public override int Identifier => Own;

        public override string Manifest(object o) => "";

        public override byte[] ToBinary(object obj)
        {
            (_scratch ??= new()).ResetWrittenCount();
            Wire.Write(obj, _scratch);
            return _scratch.WrittenSpan.ToArray();
        }

        public override object FromBinary(byte[] bytes, string manifest) => Wire.Read(bytes);
    }

    /// <summary>Takes the place of one of Akka's serializers. A message's manifest is a letter for its place in the list.</summary>
    private sealed class AllowList(ExtendedActorSystem system, int identifier, Allowed[] allowed) : SerializerWithStringManifest(system)
    {
        public override int Identifier => identifier;

        public override string Manifest(object o) => ((char)('a' + IndexOf(o))).ToString();

        public override byte[] ToBinary(object obj) => allowed[IndexOf(obj)].Writer.ToBinary(obj);

        public override object FromBinary(byte[] bytes, string manifest) =>
            manifest is [var letter] && (uint)(letter - 'a') < allowed.Length ? allowed[letter - 'a'].Read(bytes) : throw new SerializationException("NetSim does not accept such a message.");

        private int IndexOf(object message) =>
            Array.FindIndex(allowed, each => each.Type.IsInstanceOfType(message)) is >= 0 and var index ? index : throw new SerializationException($"NetSim does not send a {message.GetType().Name}.");
    }
}
