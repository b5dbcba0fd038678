using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace NetSim.Scenarios.Input;

/// <summary>The one place where the bytes of a user's file become text.</summary>
internal static class TextDecoder
{
    private const int SampleLength = 4096;

    private static readonly SearchValues<char> Invisible = SearchValues.Create("\u200B\uFEFF\u001A\u00A0\u202F\u2009");

    /// <summary>
    /// Takes a byte-order mark at its word. Without one, zero bytes in every other place mean UTF-16, and bytes that are not
    /// UTF-8 are read as Windows-1252: digits and keys are the same in every legacy code page, and so are µ and ° in most.
    /// </summary>
    /// <exception cref="InputException">The file is not text.</exception>
    public static TextReader Open(byte[] content, string name)
    {
        (Encoding encoding, int mark) = Detect(content, name);
        if (encoding == Encoding.UTF8 && !Utf8.IsValid(content))
        {
            content = Repair(content);
        }

        return new StreamReader(new MemoryStream(content, mark, content.Length - mark, writable: false), encoding, detectEncodingFromByteOrderMarks: false);
    }

    /// <summary>The whole text, with LF line ends.</summary>
    public static string Decode(byte[] content, string name)
    {
        using TextReader reader = Open(content, name);
        return reader.ReadToEnd().Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
    }

    /// <summary>Undoes what copying from a web page or joining files leaves behind: special spaces and marks without width.</summary>
    public static string Visible(string text) => text.AsSpan().ContainsAny(Invisible)
        ? string.Concat(text.Where(letter => letter is not ('\u200B' or '\uFEFF' or '\u001A')).Select(letter => Invisible.Contains(letter) ? ' ' : letter))
        : text;

    /// <summary>Goes byte by byte, since a file that two editors have saved may hold both encodings.</summary>
    private static byte[] Repair(ReadOnlySpan<byte> content)
    {
        Encoding legacy = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
        byte[][] letters = [.. Enumerable.Range(0, 256).Select(code => Encoding.Convert(legacy, Encoding.UTF8, [(byte)code]))];
        using var repaired = new MemoryStream(content.Length);
        while (content.IndexOfAnyExceptInRange((byte)0, (byte)127) is >= 0 and var at)
        {
            bool valid = Rune.DecodeFromUtf8(content[at..], out _, out int length) == OperationStatus.Done;
            repaired.Write(content[..at]);
            repaired.Write(valid ? content.Slice(at, length) : letters[content[at]]);
            content = content[(at + (valid ? length : 1))..];
        }

        repaired.Write(content);
        return repaired.ToArray();
    }

    private static (Encoding Encoding, int Mark) Detect(ReadOnlySpan<byte> content, string name) => content switch
    {
        [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
        [0, 0, 0xFE, 0xFF, ..] => (new UTF32Encoding(bigEndian: true, byteOrderMark: false), 4),
        [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
        [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
        [0xEF, 0xBB, 0xBF, ..] => (Encoding.UTF8, 3),
        [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] =>
            throw new InputException("This is a workbook or an archive, not a text file.", "Save it as CSV or plain text.", name),
        [0x1F, 0x8B, ..] => throw new InputException("This file is compressed with gzip.", "Unpack it first.", name),
        _ => (Guess(content, name), 0),
    };

    private static Encoding Guess(ReadOnlySpan<byte> content, string name)
    {
        ReadOnlySpan<byte> sample = content[..Math.Min(content.Length, SampleLength)];
        Span<int> zeros = [0, 0];
        for (int i = 0; i < sample.Length; i++)
        {
            zeros[i % 2] += sample[i] == 0 ? 1 : 0;
        }

        int many = sample.Length / 4, few = sample.Length / 50;
        return zeros switch
        {
            [0, 0] => Encoding.UTF8,
            [var even, var odd] when odd > many && even <= few => Encoding.Unicode,
            [var even, var odd] when even > many && odd <= few => Encoding.BigEndianUnicode,
            _ => throw new InputException("This is not a text file.", "Save it as text, best in UTF-8.", name),
        };
    }
}
