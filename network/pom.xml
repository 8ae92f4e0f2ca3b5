<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.entromatch</groupId>
    <artifactId>entromatch-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>entromatch-network</artifactId>
  <description>Infers the wiring of a gene network from time courses.</description>

  <properties>
    <module.name>org.entromatch.network</module.name>
    <!-- Its public face is Wiring, in the inference module. -->
    <maven.javadoc.skip>true</maven.javadoc.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.entromatch</groupId>
      <artifactId>entromatch-datasets</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
