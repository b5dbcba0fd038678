using NetSim.Phy.Coding;

namespace NetSim.Scenarios.Coding;

[Variants("type", Default = "convolutional")]
internal abstract record CodeSpec : Spec
{
    /// <summary>The code for words of the requested size, or null after an error.</summary>
    public abstract IChannelCode? Build(CodeRequest request);
}

[Variant("none", "No channel code.")]
internal sealed record UncodedSpec : CodeSpec
{
    public override IChannelCode Build(CodeRequest request) => new Uncoded(request.DataBits);
}
