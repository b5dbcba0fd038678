namespace NetSim.Scenarios.Keys;

/// <summary>A mistake in the input, or a warning about it: where it is, what is wrong and how to mend it.</summary>
internal sealed record Problem(Place Place, string Message, string Remedy)
{
    public override string ToString()
    {
        string file = Place.Line > 0 ? $"{Place.File}:{Place.Line}" : Place.File;
        string text = string.Join(": ", new[] { file, Place.Path, $"{Message} {Remedy}".TrimEnd() }.Where(part => part.Length > 0));

        // Messages quote the input, which must not reach a terminal as escape sequences.
        return string.Concat(text.Select(letter => char.IsControl(letter) ? '\uFFFD' : letter));
    }
}
