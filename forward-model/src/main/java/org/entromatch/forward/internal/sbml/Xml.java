package org.entromatch.forward.internal.sbml;

import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import javax.xml.XMLConstants;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParser;
import javax.xml.parsers.SAXParserFactory;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.Limits;
import org.jspecify.annotations.Nullable;
import org.xml.sax.Attributes;
import org.xml.sax.InputSource;
import org.xml.sax.Locator;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.DefaultHandler;

/**
 * An XML element that knows its place. A document type is refused, so reading opens no file or address and expands no
 * entity.
 *
 * @param attributes by local name, with the namespace in braces before it where there is one
 * @param text its own characters, with a space where a child stands
 */
record Xml(
        String name,
        String namespace,
        Map<String, String> attributes,
        List<Xml> children,
        StringBuilder text,
        String sourceName,
        int line) {
    private static final Pattern NUMBER = Pattern.compile("(?i)[+-]?((\\d++\\.?\\d*+|\\.\\d++)(e[+-]?\\d++)?|inf)|nan");
    private static final Set<String> REMARKS = Set.of("notes", "annotation", "annotation-xml");

    static Xml parse(String text, String sourceName) {
        Builder builder = new Builder(sourceName);
        try {
            SAXParserFactory factory = SAXParserFactory.newDefaultNSInstance();
            factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
            factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
            SAXParser parser = factory.newSAXParser();
            // Java 17's defaults, where 0 is no limit. Later ones refuse valid models: they allow 100 levels, and
            // count each &lt; as an entity. The builder limits the depth.
            parser.setProperty("jdk.xml.maxElementDepth", "0");
            parser.setProperty("jdk.xml.maxGeneralEntitySizeLimit", "0");
            parser.setProperty("jdk.xml.totalEntitySizeLimit", "50000000");
            parser.parse(new InputSource(new StringReader(text.strip())), builder);
        } catch (SAXParseException problem) {
            String message = String.valueOf(problem.getMessage());
            throw new InputException(
                    sourceName + ":" + problem.getLineNumber() + ":" + problem.getColumnNumber() + ": "
                            + (message.contains("DOCTYPE")
                                    ? "a DOCTYPE is not read, since it can refer to other files. Remove it."
                                    : "not well-formed XML. " + message),
                    problem);
        } catch (SAXException | IOException | ParserConfigurationException problem) {
            throw new InputException(sourceName + " cannot be read as XML: " + problem.getMessage(), problem);
        }
        return builder.open.element().children().get(0);
    }

    /** Whether any element below this one, or an attribute of one, is of a namespace. */
    boolean uses(String wanted) {
        return children.stream()
                .anyMatch(child -> child.namespace.equals(wanted)
                        || child.attributes.keySet().stream().anyMatch(key -> key.startsWith("{" + wanted + "}"))
                        || child.uses(wanted));
    }

    Optional<Xml> child(String wanted) {
        return children.stream().filter(child -> child.name.equals(wanted)).findFirst();
    }

    /** The members of a {@code listOf...} child, without those of packages. */
    List<Xml> list(String listName) {
        return children.stream()
                .filter(child -> child.name.equals(listName) && child.namespace.equals(namespace))
                .flatMap(list -> list.children.stream())
                .filter(member -> member.namespace.equals(namespace))
                .toList();
    }

    Optional<String> attribute(String key) {
        return Optional.ofNullable(attributes.get(key));
    }

    String required(String key) {
        return attribute(key).orElseThrow(() -> error("<" + name + "> lacks its attribute '" + key + "'."));
    }

    boolean flag(String key, boolean unlessGiven) {
        return switch (attribute(key).orElse(Boolean.toString(unlessGiven))) {
            case "true", "1" -> true;
            case "false", "0" -> false;
            default -> throw error("'" + key + "' must be true or false.");
        };
    }

    Optional<Double> number(String key) {
        return attribute(key).map(this::parseNumber);
    }

    double parseNumber(String written) {
        if (!NUMBER.matcher(written).matches()) {
            throw error("'" + written + "' is not a number.");
        }
        return Double.parseDouble(written.replaceAll("(?i)inf", "Infinity").replaceAll("(?i)nan", "NaN"));
    }

    String place() {
        return sourceName + ":" + line;
    }

    InputException error(String message) {
        return new InputException(place() + ": " + message);
    }

    private static final class Builder extends DefaultHandler {
        private final String sourceName;
        private final Deque<Xml> open = new ArrayDeque<>();
        private @Nullable Locator locator;
        private int kept;
        /** How deep the parser is inside a remark, of which nothing is kept. */
        private int inRemark;

        Builder(String sourceName) {
            this.sourceName = sourceName;
            open.push(new Xml("", "", Map.of(), new ArrayList<>(), new StringBuilder(), sourceName, 1));
        }

        @Override
        public void setDocumentLocator(Locator locator) {
            this.locator = locator;
        }

        @Override
        public void startElement(String namespace, String name, String qualified, Attributes given) {
            int line = locator == null ? 1 : locator.getLineNumber();
            if (open.size() + inRemark > Limits.XML_DEPTH) {
                throw new InputException(
                        sourceName + ":" + line + ": elements are nested more than " + Limits.XML_DEPTH + " deep.");
            }
            if (inRemark > 0 || (open.size() > 1 && REMARKS.contains(name))) {
                inRemark++;
                return;
            }
            Map<String, String> attributes = new LinkedHashMap<>();
            for (int i = 0; i < given.getLength(); i++) {
                String prefix = given.getURI(i).isEmpty() ? "" : "{" + given.getURI(i) + "}";
                attributes.put(prefix + given.getLocalName(i), given.getValue(i).strip());
            }
            Xml element = new Xml(
                    name,
                    namespace,
                    attributes.isEmpty() ? Map.of() : attributes,
                    new ArrayList<>(),
                    new StringBuilder(0),
                    sourceName,
                    line);
            if (++kept > Limits.XML_ELEMENTS) {
                throw element.error("the file has more than " + Limits.XML_ELEMENTS + " elements.");
            }
            open.element().children.add(element);
            open.element().text.append(' ');
            open.push(element);
        }

        @Override
        public void characters(char[] characters, int start, int length) {
            if (inRemark == 0) {
                open.element().text.append(characters, start, length);
            }
        }

        @Override
        public void endElement(String namespace, String name, String qualified) {
            if (inRemark > 0) {
                inRemark--;
            } else {
                open.pop();
            }
        }
    }
}
