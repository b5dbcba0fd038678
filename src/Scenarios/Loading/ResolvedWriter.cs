using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using NetSim.Scenarios.Documents;

namespace NetSim.Scenarios.Loading;

/// <summary>Prints the resolved scenario.</summary>
internal static class ResolvedWriter
{
    public static JsonWriterOptions JsonOptions => new() { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static string Yaml(IReadOnlyList<ResolvedKey> keys)
    {
        var text = new StringBuilder();
        WriteYaml(text, keys, "", remark: false);
        return text.ToString();
    }

    public static string Json(IReadOnlyList<ResolvedKey> keys)
    {
        using var bytes = new MemoryStream();
        using (var writer = new Utf8JsonWriter(bytes, JsonOptions))
        {
            WriteJson(writer, ElementOf(keys));
        }

        return Encoding.UTF8.GetString(bytes.ToArray());
    }

    /// <summary>Writes what reads as a number or a flag as one, unless it is known to be text.</summary>
    public static void WriteJson(Utf8JsonWriter writer, Element element)
    {
        switch (element)
        {
            case MapElement map:
                writer.WriteStartObject();
                foreach (Entry entry in map.Entries)
                {
                    writer.WritePropertyName(entry.Key);
                    WriteJson(writer, entry.Value);
                }

                writer.WriteEndObject();
                break;
            case ListElement list:
                writer.WriteStartArray();
                foreach (Element item in list.Items)
                {
                    WriteJson(writer, item);
                }

                writer.WriteEndArray();
                break;
            case ScalarElement { IsEmpty: true } or ScalarElement { IsNull: true }:
                writer.WriteNullValue();
                break;
            case ScalarElement { Quoted: false, Text: "true" or "false" } flag:
                writer.WriteBooleanValue(flag.Text == "true");
                break;
            case ScalarElement { Quoted: false } scalar when long.TryParse(scalar.Text, out long whole) && $"{whole}" == scalar.Text:
                writer.WriteNumberValue(whole);
                break;
            case ScalarElement { Quoted: false } scalar when double.TryParse(scalar.Text, out double number) && double.IsFinite(number) && Numbers.Format(number) == scalar.Text:
                writer.WriteNumberValue(number);
                break;
            case ScalarElement scalar:
                writer.WriteStringValue(scalar.Text);
                break;
        }
    }

    private static MapElement ElementOf(IReadOnlyList<ResolvedKey> keys) =>
        new([.. keys.Where(key => !key.Remark).Select(key => new Entry(key.Name, key.Value ?? ElementOf(key.Keys)))]);

    private static void WriteYaml(StringBuilder text, IReadOnlyList<ResolvedKey> keys, string indent, bool remark)
    {
        foreach (ResolvedKey key in keys)
        {
            bool hidden = remark || key.Remark;
            string value = key.Value is not null ? $" {key.Value}" : key.Keys.Count == 0 ? " {}" : "";
            string start = key.Remark && !remark ? $"{indent}# " : indent;
            text.Append(start).Append(YamlWriter.Scalar(key.Name)).Append(':').Append(value).Append(key.IsDefault && value.Length > 0 ? "  # default\n" : "\n");
            WriteYaml(text, key.Keys, $"{start}  ", hidden);
        }
    }
}
